"""Makes the sample term: `python -m sample_data.make_term [FOLDER]`.

Students follow a program and a year. Each sits that year's core exams, some options of their department and
of its faculty, perhaps an elective from anywhere, and now and then a resit. About one in fifteen has an
arrangement. Nobody here is real.
"""

import csv
import random
import sys
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from pathlib import Path

SEED = 2027
STUDENTS = 3000

# Code: name, faculty, share of the students, and five topics that its courses take up.
DEPARTMENTS = {
    "BIOL": ("Biology", "science", 11, "Cell Biology, Genetics, Ecology, Physiology, Microbiology"),
    "CHEM": (
        "Chemistry",
        "science",
        6,
        "Organic Chemistry, Physical Chemistry, Spectroscopy, Catalysis, Polymers",
    ),
    "COMP": ("Computing", "science", 14, "Programming, Algorithms, Databases, Networks, Machine Learning"),
    "MATH": ("Mathematics", "science", 7, "Calculus, Linear Algebra, Probability, Geometry, Number Theory"),
    "PHYS": ("Physics", "science", 5, "Mechanics, Electromagnetism, Quantum Physics, Optics, Astrophysics"),
    "ACCT": (
        "Accounting",
        "society",
        10,
        "Financial Reporting, Cost Accounting, Auditing, Taxation, Finance",
    ),
    "ECON": ("Economics", "society", 12, "Microeconomics, Macroeconomics, Econometrics, Trade, Game Theory"),
    "LAWS": ("Law", "society", 9, "Contract Law, Public Law, Criminal Law, Property Law, Evidence"),
    "PSYC": ("Psychology", "society", 12, "Cognition, Research Methods, Development, Perception, Memory"),
    "ENGL": ("English", "arts", 6, "Poetry, Drama, Linguistics, Rhetoric, World Literature"),
    "HIST": ("History", "arts", 5, "Medieval Europe, Modern Asia, Empires, Historiography, Urban History"),
    "PHIL": ("Philosophy", "arts", 3, "Logic, Ethics, Metaphysics, Aesthetics, Political Thought"),
}
YEARS = (
    ("Introduction to {}", 4, 34),
    ("Intermediate {}", 4, 28),
    ("Advanced {}", 5, 24),
    ("Topics in {}", 4, 14),
)
"""For each year: the pattern of its titles, its courses in each department, and its share of the students."""
ROOMS = (
    ("Sports Hall", 240, "Athletics"),
    ("Great Hall", 160, "Old College"),
    ("Drill Hall", 110, "Athletics"),
    ("Assembly Room", 80, "Old College"),
    ("Library Annex", 64, "Library"),
    ("Science 101", 56, "Science"),
    ("Science 102", 48, "Science"),
    ("Arts 1", 40, "Arts"),
    ("Arts 2", 36, "Arts"),
    ("Science 210", 30, "Science"),
    ("Reading Room", 24, "Library"),
    ("Seminar Room", 16, "Arts"),
)
RESERVED_ROOMS = (("Study Suite", 20, "Library", ""), ("Computer Lab", 12, "Library", "computer"))
"""For students who need a small room or a computer. The last field is a room's features."""
ARRANGEMENTS = {
    ("25%", "", "", ""): 120,
    ("25%", "", 20, ""): 30,
    ("", "10 min per hour", 20, ""): 20,
    ("25%", "", "", "computer"): 20,
    ("25%", "5 min per hour", "", "computer"): 10,
}
"""How many students have each extra time, rest breaks, most students in their room, and needs."""
FIRST_DAY = date(2027, 4, 26)
SITTINGS = (("09:00", 180), ("13:00", 120), ("16:00", 120))


def _courses(department: str, year: int) -> list[str]:
    """The codes of a department's courses in a year. The first two are the core, which everyone sits."""
    return [f"{department}{year + 1}{number + 1:02}" for number in range(YEARS[year][1])]


def _exams_of_a_student(draw: random.Random) -> set[str]:
    department = draw.choices(list(DEPARTMENTS), [share for _, _, share, _ in DEPARTMENTS.values()])[0]
    year = draw.choices(range(len(YEARS)), [share for _, _, share in YEARS])[0]
    faculty = [code for code in DEPARTMENTS if DEPARTMENTS[code][1] == DEPARTMENTS[department][1]]
    own = _courses(department, year)
    exams = {*own[:2], draw.choice(own[2:])}
    exams.add(draw.choice(_courses(draw.choice(faculty), year)))
    if draw.random() < 0.55:
        exams.add(draw.choice(_courses(draw.choice(list(DEPARTMENTS)), draw.randint(0, min(year, 1)))[:2]))
    if year and draw.random() < 0.08:
        exams.add(draw.choice(_courses(department, year - 1)[:2]))
    if year == 0 and DEPARTMENTS[department][1] == "science":
        exams.add("MATH101")
    return exams


def _write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def make_term(folder: Path) -> None:
    draw = random.Random(SEED)
    students = sorted(draw.sample(range(100_000, 2_000_000), STUDENTS))
    enrollments = [
        (f"{student:07}", exam) for student in students for exam in sorted(_exams_of_a_student(draw))
    ]
    exams = [
        (code, pattern.format(topic), draw.choice((120, 120, 180) if year > 1 else (90, 120, 120)), name)
        for department, (name, _, _, topics) in DEPARTMENTS.items()
        for year, (pattern, _, _) in enumerate(YEARS)
        for code, topic in zip(_courses(department, year), topics.split(", "), strict=False)
    ]
    days = [FIRST_DAY + timedelta(days=offset) for offset in range(12) if offset % 7 < 5]
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / "enrollments.csv", "student,exam", enrollments)
    _write(folder / "exams.csv", "exam,title,minutes,department", exams)
    _write(
        folder / "periods.csv",
        "date,start,minutes",
        ((day, *sitting) for day in days for sitting in SITTINGS),
    )
    rooms = [*((*room, "", "") for room in ROOMS), *((*room, "yes") for room in RESERVED_ROOMS)]
    _write(folder / "rooms.csv", "room,seats,building,features,reserved", rooms)
    arrangements = [each for each, number in ARRANGEMENTS.items() for _ in range(number)]
    arranged = sorted(zip(draw.sample(students, len(arrangements)), arrangements, strict=True))
    _write(
        folder / "students.csv",
        "student,extra_time,rest_breaks,max_in_room,needs",
        ((f"{student:07}", *own) for student, own in arranged),
    )


if __name__ == "__main__":
    make_term(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "term")
