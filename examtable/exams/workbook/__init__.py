"""The sheets of a term's workbook, which is the only saved state."""
