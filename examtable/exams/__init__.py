"""Exam timetables.

`values` are at the bottom.
`workbook` and `handouts` show them, `public` wraps them, and `actions` are on top.
"""
