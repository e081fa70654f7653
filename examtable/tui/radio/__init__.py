"""The screens for a frequency plan."""
