"""Invented sample data, and the seeded script that makes it."""
