"""The problems as frozen values, their plain checkers, and the searches."""
