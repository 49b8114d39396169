"""The NetworkX backend. ``import networkx`` loads this file and ``info``, so neither may import anything heavy."""
