"""The workbook: the only saved state."""
