"""`python -m examtable`, for machines where the command is not on the path."""

from examtable.cli import main

main(prog_name="examtable")
