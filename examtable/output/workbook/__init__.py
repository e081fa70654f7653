"""Describes sheets, and writes them as an .xlsx file."""
