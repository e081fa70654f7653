"""What a header says that its column holds, in the major languages."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple


class Role(Enum):
    STUDENT = auto()
    STUDENT_NAME = auto()
    FIRST_NAME = auto()
    LAST_NAME = auto()
    EXAM = auto()
    SUBJECT = auto()
    TITLE = auto()
    SECTION = auto()
    STATUS = auto()
    PERSON = auto()
    """Whether the row is a student's or a teacher's."""
    TERM = auto()
    MINUTES = auto()
    DEPARTMENT = auto()
    INSTRUCTOR = auto()
    GROUP = auto()
    SIZE = auto()
    ID = auto()
    CODE = auto()
    OTHER = auto()
    """Known, and neither students nor exams."""
    UNKNOWN = auto()


class Meaning(NamedTuple):
    role: Role
    as_student: float = 0
    """How strongly the header speaks for a column of students."""
    as_exam: float = 0


def plain(text: str) -> str:
    """The text without case or accents."""
    letters = unicodedata.normalize("NFKD", text.replace("\N{LATIN SMALL LETTER DOTLESS I}", "i").casefold())
    return unicodedata.normalize("NFC", "".join(each for each in letters if not unicodedata.combining(each)))


def _words(listed: str) -> re.Pattern[str]:
    """A pattern for any of the words. One that ends in * matches within a longer word, as German needs.

    An underscore stands for an optional space.
    """
    parts = (word[:-1] if word.endswith("*") else rf"\b{word}\b" for word in plain(listed).split())
    return re.compile("|".join(parts).replace("_", " ?"))


_STUDENT = _words(
    "student* stu stud std candidat* cand learner* pupil* scholar etudiant* eleve* alumn* estudiante* aluno* "
    "ogrenci* studierende* schuler* leerling* mahasiswa* user_id userid* anon* participant* "
    "teilnehmer* person "
    "学生* 學生* 考生* 학생* студент* طالب*"
)
_STUDENT_ID = _words(
    "matri[ck]* roll rollno* emplid* spriden_id* pidm* sid nim npm usn prn uid netid cwid mssv nia dni inep "
    "reg_no regno* (registration|enroll?ment|admission|index|ticket|seat)_(no|number|id) numer_albumu "
    "学号* 學號* 学籍* 학번* 考号* 准考证* зачетк*"
)
_EXAM = _words(
    "exam* cid eid module* modul* mod paper* unit unit_code* prufung* klausur* epreuve* asignatura* "
    "materia* matiere* "
    "disciplin* insegnament* esam[ei] ders* sinav* vak vakcode* tentamen* przedmiot* mata_kuliah* mk ue "
    "考试* 科目* 과목* экзамен* дисциплин* предмет* مقرر* مادة*"
)
_COURSE = _words(
    "cours* crse* kurs* fach lehrveranstaltung* curso* corso option* elective* 课程* 課程* 授業* 강좌*"
)
_SUBJECT = _words("subj* sub prefix* rubric*")
_NUMBER = _words(
    "id ids no nr num numb number numero nbr key ref catalog* \\w+(id|no|nummer|number) 号* 號* номер*"
)
_CODE = _words("cd kod* cod \\w*code* codigo* codice* clave* sigla* kurzel* 码* 碼* コード* 코드* код* رمز*")
_NAME = _words(
    "name* nom nombre* nome naam nama titel* titre* titulo* bezeichnung* libelle* adi isim 名* "
    "명* фио имя назван* اسم*"
)
_FIRST_MATCH = (
    (
        Role.MINUTES,
        _words("duration* minutes mins length dauer* duree* duracion* duracao* durata* sure suresi 时长*"),
    ),
    (
        Role.STATUS,
        _words("status* stat rsts* state estado* statut* etat stato* situacao* durum* 状态* 状態* статус*"),
    ),
    (Role.PERSON, _words("role* rol rolle enroll?ment_type user_type")),
    (
        Role.INSTRUCTOR,
        _words(
            "instructor* lecturer* teacher* examiner* professor* profesor* dozent* prufer* "
            "enseignant* docente* 教师*"
        ),
    ),
    (
        Role.SIZE,
        _words(
            "size* head_count* count enrolled strength anzahl* effectif* cantidad* mevcut* 人数* "
            "(number|no)_of*"
        ),
    ),
    (
        Role.SECTION,
        _words("section* sect sec crn class_(nbr|no|number|id) seq* seccion* turma* sube* 班级* 班級* 분반*"),
    ),
    (
        Role.TERM,
        _words(
            "term terms strm semest* sem session trimest* quarter donem* periodo* 学期* 學期* 학기* семестр*"
        ),
    ),
    (
        Role.DEPARTMENT,
        _words(
            "department* dept* departa* departe* faculty facult* fakult* bolum* 学院* 院系* 학과* кафедр*"
        ),
    ),
    (
        Role.GROUP,
        _words(
            "group* grupo* grup gruppe* cohort* batch* program* degree* major* studiengang* "
            "filiere* carrera* 专业* групп*"
        ),
    ),
    (Role.FIRST_NAME, _words("first_name* given_name* forename* vorname* prenom* fname ad")),
    (Role.LAST_NAME, _words("last_name* family_name* surname* nachname* apellido* cognome* soyad* lname")),
    (
        Role.OTHER,
        _words(
            "year* yr level* grade* mark marks score* credit* ects hours date dates birthdate "
            "quiz* assignment* homework* reserve* backup* alternate* form time room* "
            "venue* capacity seats campus* "
            "gender* sex age phone* address* internation* national* country note* comment* "
            "remark* total* type mode "
            "attempt* gpa sinif* jahr* annee* ano anno datum* fecha* raum* 年级* 学年* 性别* 学分* 成绩* "
            "학년* курс"
        ),
    ),
)
_BARE = _words("(student|candidate|course|module|exam)s?")


@lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning:
    """What a column with this header holds. Ids score higher than names, and codes higher than titles."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])", " ", header[:80].replace("#", " no ").replace("\N{NUMERO SIGN}", " no ")
    )
    words = " ".join(re.sub(r"[\W\d_]", " ", plain(re.sub(r"(?<=\S)\s*[(\[].*", "", spaced))).split())
    if _STUDENT_ID.search(words):
        return Meaning(Role.STUDENT, as_student=3)
    for role, pattern in _FIRST_MATCH:
        if pattern.search(words) and not _BARE.fullmatch(words):
            return Meaning(role, as_exam=1 if role is Role.SECTION else 0)
    coded, named = bool(_NUMBER.search(words) or _CODE.search(words)), bool(_NAME.search(words))
    if "mail" in words or words in ("username", "user name", "login", "login id"):
        return Meaning(Role.STUDENT, as_student=1.8)
    if _STUDENT.search(words):
        if named and not coded:
            return Meaning(Role.STUDENT_NAME, as_student=1.4)
        return Meaning(Role.STUDENT, as_student=3 if coded else 2.4)
    course, exam, subject = (bool(pattern.search(words)) for pattern in (_COURSE, _EXAM, _SUBJECT))
    if re.search("title|descr", words) or (
        (course or exam or subject or "class" in words) and named and not coded
    ):
        return Meaning(Role.TITLE, as_exam=1.4)
    if course or exam:
        return Meaning(Role.EXAM, as_exam=2.2 + 0.6 * coded + 0.6 * exam)
    if subject or words in ("class", "classes", "class code"):
        return Meaning(Role.SUBJECT, as_exam=(2 if subject else 1.2) + 0.6 * coded)
    if _CODE.search(words):
        return Meaning(Role.CODE, 0.5, 1.8 if len(words.split()) == 1 else 0.6)
    if coded:
        return Meaning(Role.ID, as_student=2 if re.search(r"\bid\b", words) else 1)
    return Meaning(Role.STUDENT_NAME, as_student=1) if named else Meaning(Role.UNKNOWN)


_TOTAL = re.compile(
    plain(
        r"(grand |sub-? ?)?(totals?|totale|totaal|gesamt\w*|summe|toplam|jumlah|razem|итого|всего|合计"
        r"|总计|合計|합계)\b.*"
        r"|sum|count:?( \d+)?|(number|no\.?) of \w+.*|page \d+( of \d+)?|end of report.*"
        r"|\(?\d+ (rows|records|students)\b.*"
    )
)


_SUBTOTAL = re.compile(r".*\d.* ((sub-?)?totals?|count|ergebnis|汇总|集計)")


def is_total(first_cell: str) -> bool:
    """Whether a row that begins so, and has only figures besides, is a total or a report's footer."""
    words = plain(first_cell[:81])
    return len(words) < 80 and bool(_TOTAL.fullmatch(words) or _SUBTOTAL.fullmatch(words))
