"""The tables and pages that a radio planner hands out."""
