"""What the user may say in order to overrule the reading."""

from collections.abc import Sequence
from dataclasses import dataclass

from importers.errors import InputError, did_you_mean, quoted

LAYOUTS = {
    "long": "a row for each enrollment",
    "by-student": "a row for each student",
    "by-exam": "a row for each exam",
    "matrix": "a matrix of marks",
    "columns": "a column for each exam",
    "class-lists": "a sheet or file for each exam",
    "blocks": "class lists under headings",
    "student-blocks": "exams under a heading for each student",
    "lines": "a line for each student, with no ids",
    "cohorts": "groups with head counts",
}


@dataclass(frozen=True)
class Choices:
    sheets: Sequence[str] = ()
    layout: str | None = None
    student_column: str | None = None
    """A header, letter or number. Several are joined by `+`."""
    exam_column: str | None = None
    """Named as `student_column` is. Several columns that each hold exams are separated by `,`."""
    where: Sequence[str] = ()
    """Each is `COLUMN=VALUES` or `COLUMN!=VALUES`."""
    keep_sections: bool = False

    @classmethod
    def of(
        cls,
        sheet: str | Sequence[str] = (),
        layout: str | None = None,
        student_column: str | None = None,
        exam_column: str | None = None,
        where: str | Sequence[str] = (),
        keep_sections: bool = False,
    ) -> "Choices":
        """From the keywords of `read_term`."""
        sheets, filters = ((each,) if isinstance(each, str) else tuple(each or ()) for each in (sheet, where))
        return cls(sheets, layout, student_column, exam_column, filters, keep_sections)

    def __post_init__(self) -> None:
        if self.layout is not None and self.layout not in LAYOUTS:
            remedy = did_you_mean(self.layout, LAYOUTS) + f"Choose from {', '.join(LAYOUTS)}."
            raise InputError("--layout", f"there is no {quoted(self.layout)}.", remedy)
