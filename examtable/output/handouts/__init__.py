"""Writes a `Handout` as a spreadsheet, a CSV file, a web page or a calendar."""
