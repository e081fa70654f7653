"""Grids to tables: find the header, name the columns, and read each cell as what it should be."""
