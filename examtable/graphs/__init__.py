"""Graph coloring, arranged as `exams` is."""
