"""The sheets of a network's workbook."""
