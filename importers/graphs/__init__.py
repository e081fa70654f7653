"""Files and Python objects to graphs, and to colorings of them."""
