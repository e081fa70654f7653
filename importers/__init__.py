"""Bytes to grids of cells, grids to tables, and tables to problems."""
