"""`python -m examtable`, for machines where the command is not on the path."""

from examtable.cli import main

if __name__ == "__main__":  # The workers of a local cluster import this too.
    main(prog_name="examtable")
