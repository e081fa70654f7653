"""Published algorithms, with their papers' parameters as defaults. docs/coloring.md names every departure."""
