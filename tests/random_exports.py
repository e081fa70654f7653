"""Writes random enrollments in each layout, with noise, in a random container."""

import csv
from html import escape
from itertools import zip_longest
from random import Random

from tests.helpers import write_workbook

HEADERS = [
    ("Student ID", "Course Code", "Name"),
    ("STUDENT_NUMBER", "MODULE", "FULL_NAME"),
    ("Matrikelnummer", "Prüfung", "Name"),
    ("N° étudiant", "Code cours", "Nom"),
    ("Matrícula", "Asignatura", "Nombre"),
    ("学号", "课程代码", "姓名"),
    ("Номер студента", "Код дисциплины", "ФИО"),
    ("rollNo", "paperCode", "studentName"),
]
IDS = ["{:07}", "S{:05}", "20{:06}", "u{:07}@example.edu", "21CS{:03}", "A{:08}"]
CODES = ["{}{}", "{} {}", "{}-{}", "{}{}H"]
SUBJECTS = ["MATH", "PHYS", "HIST", "BIO", "CS", "ECON"]


class Export:
    def __init__(self, seed):
        random = self.random = Random(seed)
        code, student = random.choice(CODES), random.choice(IDS)
        self.exams = sorted(
            {
                code.format(random.choice(SUBJECTS), random.randrange(100, 500))
                for _ in range(random.randint(5, 14))
            }
        )
        ids = [student.format(number) for number in random.sample(range(1, 999), random.randint(20, 60))]
        self.sits = {who: random.sample(self.exams, random.randint(1, 4)) for who in ids}
        self.lists = {
            exam: own for exam in self.exams if (own := [who for who in ids if exam in self.sits[who]])
        }
        self.student, self.exam, self.name = random.choice(HEADERS)
        self.pairs = {(who, exam) for who, own in self.sits.items() for exam in own}

    def long(self):
        random, pairs = self.random, sorted(self.pairs, key=lambda pair: pair[self.random.random() < 0.5])
        columns = [[self.student, *(who for who, _ in pairs)], [self.exam, *(exam for _, exam in pairs)]]
        extras = [
            [self.name, *(f"Name {chr(65 + sum(who.encode()) % 20)}" for who, _ in pairs)],
            ["Year", *(1 + sum(who.encode()) % 4 for who, _ in pairs)],
            ["No.", *range(1, len(pairs) + 1)],
            ["Programme", *(f"BSC{100 + sum(who.encode()) % 5}" for who, _ in pairs)],
            ["Section", *(random.randint(1, 3) for _ in pairs)],
            [""] * (len(pairs) + 1),
        ]
        columns += random.sample(extras, random.randint(0, 4))
        random.shuffle(columns)
        return [list(row) for row in zip(*columns, strict=True)]

    def headerless(self):
        flip = self.random.choice([1, -1])
        return [list(pair[::flip]) for pair in sorted(self.pairs)]

    def across(self):
        return [
            [self.student, *(f"{self.exam} {n}" for n in range(1, 5))],
            *([who, *own] for who, own in self.sits.items()),
        ]

    def in_one_cell(self):
        glue = self.random.choice(["; ", ",", "\n", " ", " | "])
        return [[self.student, self.exam], *([who, glue.join(own)] for who, own in self.sits.items())]

    def by_exam(self):
        rows = [
            [exam, *own] if len(self.exams) % 2 else [exam, ", ".join(own)]
            for exam, own in self.lists.items()
        ]
        return [[self.exam, self.student]] * self.random.randint(0, 1) + rows

    def matrix(self):
        yes, no = self.random.choice([(1, 0), ("x", ""), ("Yes", "No")])
        return [
            [self.student, *self.lists],
            *([who, *(yes if e in own else no for e in self.lists)] for who, own in self.sits.items()),
        ]

    def columns(self):
        return [list(self.lists), *map(list, zip_longest(*self.lists.values(), fillvalue=""))]

    def blocks(self):
        heading, headed = (
            self.random.choice(["{}", "Course: {} - A Title", "{} (spring)"]),
            self.random.random() < 0.5,
        )
        rows = []
        for exam, own in self.lists.items():
            rows += [
                [heading.format(exam)],
                *[[self.student, self.name]] * headed,
                *([who, "A Name"] for who in own),
                [],
            ]
        return rows

    def with_noise(self, rows, has_header):
        random = self.random
        if has_header and random.random() < 0.3:
            rows.insert(random.randrange(2, len(rows)), rows[0])
        for _ in range(random.randint(0, 2)):
            rows.insert(random.randrange(1, len(rows)), [])
        if random.random() < 0.3:
            rows += [[], ["Total", len(self.pairs)]]
        if random.random() < 0.4:
            rows = [["University of Nowhere"], ["Registrations as of 2027-03-01"], [], *rows]
        return [["", *row] for row in rows] if random.random() < 0.2 else rows

    def write(self, layout, folder):
        """The path of a file or folder."""
        if layout == "class_lists":
            sheets = {
                exam: self.with_noise([[self.student], *zip(own), []], False)
                for exam, own in self.lists.items()
            }
            if self.random.random() < 0.5:
                return write_workbook(folder / "export.xlsx", sheets)
            for exam, rows in sheets.items():
                self._write_text(rows, folder / f"{exam}.csv")
            return folder
        rows = self.with_noise(getattr(self, layout)(), layout in ("long", "across", "in_one_cell", "matrix"))
        container = self.random.choice(["xlsx", "html", "text", "text"])
        if container == "xlsx":
            return write_workbook(
                folder / "export.xlsx",
                {"Sheet1": [[cell if cell != "" else None for cell in row] for row in rows]},
            )
        if container == "text":
            return self._write_text(rows, folder / "export.csv")
        cells = ("".join("<td>" + escape(str(cell)).replace("\n", "<br>") for cell in row) for row in rows)
        (folder / "export.xls").write_text(f"<table><tr>{'<tr>'.join(cells)}</table>", encoding="utf-8")
        return folder / "export.xls"

    def _write_text(self, rows, path):
        with path.open(
            "w", newline="", encoding=self.random.choice(["utf-8", "utf-8-sig", "utf-16"])
        ) as file:
            csv.writer(file, delimiter=self.random.choice(",;\t")).writerows(rows)
        return path


LAYOUTS = [
    "long",
    "headerless",
    "across",
    "in_one_cell",
    "by_exam",
    "matrix",
    "columns",
    "blocks",
    "class_lists",
]
