"""Tiny terms that are written as tables, for tests that go through the reader."""

import examtable
from tests.helpers import write_tables


def sits(**exams):
    """Enrollments. Each exam has a string with a letter for each student, or a number of its own students."""
    lists = {
        exam: [f"{exam}{n}" for n in range(own)] if isinstance(own, int) else own
        for exam, own in exams.items()
    }
    return "student,exam\n" + "".join(f"{student},{exam}\n" for exam, own in lists.items() for student in own)


def periods(*listed):
    """Each is a day of June 2027, whose 7th is a Monday, a start, minutes and any penalty: "07 09:00 120"."""
    return "date,start,minutes,penalty\n" + "".join(f"2027-06-{each.replace(' ', ',')}\n" for each in listed)


def rules(*rows):
    return "\n".join(["rule,applies_to,value,weight", *rows])


def read(folder, **tables):
    return examtable.read_term(write_tables(folder / "term", tables))


def solved(folder, **tables):
    return examtable.solve(read(folder, **tables), iterations=200_000, workers=1)


def rows(result, table, columns):
    """Some columns of a report, with each row as one text. Seconds, the year and the month are left out."""
    frame = result.frame(table).convert_dtypes()[columns.split(",")]
    lines = frame.to_csv(index=False, header=False).replace("2027-06-", "").splitlines()
    return [
        ",".join(cell[:5] if cell.count(":") == 2 else cell for cell in line.split(",")) for line in lines
    ]
