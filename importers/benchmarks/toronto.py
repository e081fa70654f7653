"""The Toronto instances (Carter, Laporte and Lee). A `.stu` line is one student's exams."""

from pathlib import Path

from importers.benchmarks import as_grids, lines_of, numbers
from importers.grids import Cell, Grid, read_bytes

_RULES: list[list[Cell]] = [
    ["rule", "applies_to", "value", "weight"],
    ["spread", "", "16; 8; 4; 2; 1 periods", 1],
    ["early", "", "", 0],
]


def read_toronto(content: bytes, path: Path) -> dict[str, Grid]:
    students = [numbers(words, place, "0001 0017 0203") for place, words in lines_of(content, str(path))]
    exams = {exam for own in students for exam in own}
    if (courses := path.with_suffix(".crs")).is_file():
        exams |= {
            numbers(words, at, "0001 367", 2)[0] for at, words in lines_of(read_bytes(courses), str(courses))
        }
    code = {exam: str(exam).zfill(max(4, len(str(max(exams))))) for exam in sorted(exams)}
    width = len(str(len(students)))
    enrollments = [
        [f"S{number:0{width}}", code[exam]] for number, own in enumerate(students, 1) for exam in own
    ]
    return as_grids(
        str(path),
        "Toronto instance",
        enrollments=[["student", "exam"], *enrollments],
        exams=[["exam", "keep"], *([each, "yes"] for each in code.values())],
        rules=_RULES,
    )
