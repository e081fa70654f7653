"""A network and its plan, as the rest of the package works with them."""
