"""Edits by hand: what a move would do, rooms for it, and the moves that would make way for it.

Nothing here is compiled, so that it answers at once. Its figures are tested against the checker's.
"""
