"""What a user can do with a graph: the public functions."""
