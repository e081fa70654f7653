"""A graph, its coloring and its landscape, as the rest of the package works with them."""
