"""The files that a registrar hands out. Each audience makes a `Handout`, and each format writes one."""
