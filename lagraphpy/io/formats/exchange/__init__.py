"""The formats in which programs such as Gephi exchange graphs with their data: GraphML, GEXF, GML, Pajek and JSON."""
