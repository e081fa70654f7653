"""A module for each layout. `readings(sample, choices)` offers the ways in which a sheet could have it."""

from importers.enrollments.layouts import (
    blocks,
    class_list,
    cohorts,
    columns,
    lines,
    listed,
    long,
    matrix,
    student_blocks,
)

MODULES = (long, listed, matrix, columns, class_list, blocks, student_blocks, lines, cohorts)
