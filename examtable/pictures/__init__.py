"""Pictures of a frequency plan, for sheets, pages and files."""
