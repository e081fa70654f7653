"""The public API. The command line calls it too, so each action exists once."""
