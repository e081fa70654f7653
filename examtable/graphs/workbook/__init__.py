"""The sheets of a graph's workbook."""
