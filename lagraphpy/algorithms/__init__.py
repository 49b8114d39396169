"""The algorithms: a module for each problem, or a package where a problem has several methods."""
