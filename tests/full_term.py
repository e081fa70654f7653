"""A small term with every kind of sitting, and a timetable of it that is written out here."""

import examtable
from examtable.common.facade import inside
from examtable.exams.values.scored import ScoredTimetable
from solvers.timetabling.rolls import named
from solvers.timetabling.timetable import Alternative, Booking, LaterSession, Timetable
from tests.helpers import write_tables

_SITS = {"ALG": "12345", "BIO": "167", "CODE": "2567", "ESSAY": "35", "FARM": "8", "WEB": "26"}
TABLES = {
    "enrollments": "student,exam\n" + "".join(f"S{n},{exam}\n" for exam, own in _SITS.items() for n in own),
    "exams": "exam,title,minutes,department,instructor,mode,window,sittings,needs\n"
    "ALG,Algebra,120,Math,Ito,,,,\nBIO,Cells,120,Science,Ng,,,,\nCODE,Loops,120,Math,Bell,,,2,computer\n"
    "ESSAY,Reading,180,Arts,Roy,take-home,24 h,,\nFARM,Soil,120,Science,Ng,,,,\n"
    "WEB,Quiz,60,Arts,Roy,online,,,",
    "periods": "date,start,minutes\n2027-04-26,09:00,120\n2027-04-26,11:30,120\n2027-04-26,15:00,120\n"
    "2027-04-27,09:00,120\n2027-04-27,11:30,120\n2027-04-28,12:00,120",
    "rooms": "room,seats,site,features,reserved,rows,columns\n"
    "Hall,12,City,,,3,4\nLab,2,City,computer,,,\nQuiet,3,City,,yes,,\nBarn,6,Farm,,,,",
    "students": "student,name,extra_time,rest_breaks,max_in_room,site\n"
    "S1,Ann,,,,\nS3,Cleo,25%,,,\nS4,Dev,,10 min per hour,3,\nS8,Hal,,,,Farm",
    "rules": "rule,applies_to,value,weight\nalternative sitting,,clash,",
    "invigilators": "name,unavailable\nAda,2027-04-26 11:10-11:15\nBo,\nCy,",
}


def saved_full_term(folder):
    """S1 has ALG and BIO at once, and sits BIO later. S4 is seated apart. CODE has two sittings."""
    loaded = inside(examtable.read_term(write_tables(folder / "full", TABLES)))
    term = loaded.problem
    assert [exam.code for exam in term.exams] == [*_SITS]
    s1, s4, s6, s7 = map(term.students.index, ("S1", "S4", "S6", "S7"))
    hall, lab, quiet, barn = range(4)
    alg = Booking(hall, 4), Booking(quiet, 1, True, (s4,))
    timetable = Timetable(
        periods=(0, 0, 3, 5, 2, 2),
        bookings=(alg, (Booking(hall, 2),), (Booking(lab, 2),), (), (Booking(barn, 1),), ()),
        later=(LaterSession(2, 4, (s6, s7), (Booking(lab, 2),)),),
        alternatives=(Alternative(s1, 1, term.calendar.starts[1], quiet),),
    )
    examtable.save(examtable.Result(ScoredTimetable(loaded, named(term, timetable))), folder / "full.xlsx")
    return folder / "full.xlsx"
