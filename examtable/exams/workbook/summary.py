"""The first sheet: whether the timetable is valid, and how many students have each hardship."""

from collections.abc import Iterable
from dataclasses import replace

from examtable.exams.values.late_change import DISTURBED
from examtable.exams.values.scored import ScoredTimetable
from examtable.output.workbook.sheet import BODY, FIGURE, PLAIN, Sheet, Styled
from examtable.output.workbook.summary import heading, lines_under, new_summary
from importers.grids import Cell
from solvers.timetabling.check import Problem
from solvers.timetabling.words import date_range

_HARDSHIPS = {
    Problem.CLASH: "A clash: two exams at once",
    Problem.THREE_IN_24H: "Three exams within 24 hours",
    Problem.BACK_TO_BACK: "Two exams back to back",
    Problem.TWO_IN_A_DAY: "Two exams in a day, back to back or not",
}
_SHARE = replace(FIGURE, number_format="0.00%")
_COST = replace(FIGURE, number_format="#,##0.00")


def summary_sheet(result: ScoredTimetable) -> Sheet:
    term, report = result.term.problem, result.report
    sheet = new_summary("Exam timetable", date_range(term), result.verdict, result.valid)

    if result.late:
        heading(sheet, "Students, since the earlier timetable", "students", "share of all")
        for name, students in result.disturbed.items():
            sheet.add(DISTURBED[name], students, Styled(students / len(term.students), _SHARE))
        for line in filter(None, (result.disturbance, result.late.choice)):
            sheet.add_line(line, PLAIN)

    heading(sheet, "Students with", "students", "share of all")
    for problem, words in _HARDSHIPS.items():
        if term.dated or problem is Problem.CLASH:
            students = report.students_with(problem)
            sheet.add(words, students, Styled(students / len(term.students), _SHARE))
    lines_under(sheet, "What is wrong", result.explanations, "The conflicts sheet lists every clash.")
    lines_under(sheet, "Wishes that were not met", result.remarks)
    if roster := result.invigilation:
        lines = [*map(str, roster.faults), *roster.notes]
        lines_under(sheet, "Faults of the roster", lines, "examtable check --json lists them.")

    heading(sheet, "The term", "number", "")
    for label, number in _facts(result):
        sheet.add(label, number, "")

    heading(sheet, "Cost, which the search makes as low as it can", "times counted", "cost")
    for charge in report.charges:
        sheet.add(charge.name.capitalize(), charge.violations, Styled(charge.cost, _COST))
    sheet.add(Styled("Total", replace(BODY, bold=True)), "", Styled(result.cost, replace(_COST, bold=True)))
    lines_under(sheet, "Notes on the input", result.term.warnings)
    return sheet


def _facts(result: ScoredTimetable) -> Iterable[tuple[str, Cell]]:
    term, report = result.term.problem, result.report
    yield from (
        ("Students", len(term.students)),
        ("Exams", len(term.exams)),
        ("Enrollments", term.enrollments),
    )
    yield from (("Periods", len(term.periods)), ("Periods used", report.periods_used))
    if result.period_bound is not None:
        yield "No timetable can have fewer periods than", result.period_bound
    if result.verified and result.valid:
        yield "No timetable can cost less than", result.cost_bound
    if term.instructors:
        yield "Times that an instructor has two exams at once", report.instructor_clashes
    if term.moves_students:
        yield "Alternative sittings, each for one student", report.alternative_sittings
    if result.timetable.later:
        yield "Exams held in several sittings", len({each.exam for each in result.timetable.later})
    if roster := result.invigilation:
        yield from (
            ("Invigilators' duties needed", roster.staffing.needed),
            ("Duties given", len(roster.duties)),
        )
    if term.rooms:
        yield from (("Rooms", len(term.rooms)), ("Seats in each period", term.seats))
        yield "Exams split over several rooms", report.split_exams
