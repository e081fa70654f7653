"""Files, tables, sheets, pages and pictures. Nothing here depends on a particular problem."""
