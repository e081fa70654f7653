"""What a registrar hands out. Each audience has a function that makes its `Handout`."""
