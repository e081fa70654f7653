"""Pages about a graph."""
