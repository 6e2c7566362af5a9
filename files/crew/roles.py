"""What the columns of a roster may stand for."""

import re
from collections.abc import Callable
from itertools import islice

from ..headers.names import mentions, rank_among
from ..headers.roles import Check, Columns, Role, TableKind
from ..sheets.sheet import Sheet
from .days import names_days
from .marks import explains
from .spans import is_blank

_SAMPLE = 200
_BREAK = ("break", "lunch", "meal", "pause", "pausa", "pauze", "descanso", "przerw", "intervalo")
_STARTS, _ENDS = "start from begin von beginn debut inicio", "end until to bis ende fin"
_LENGTHS = "length duration min mins minutes hours hrs dauer ndauer nzeit nminuten"
_NAMES = (
    "pickername employeename =name =nom =nombre =nome =naam 姓名",
    "picker employee worker operator associate person staff user who mitarbeiter kommissionierer preparateur",
)
_MORE_NAMES = """
    fullname displayname staffname workername associatename personname username teammember teammembername staffmember
    crewmember colleague mitarbeitername mitarbeiterin vorundnachname namevorname employe salarie collaborateur
    nomcomplet nomprenom nometprenom empleado trabajador operario nombrecompleto nombreyapellidos funcionario
    colaborador nomecompleto dipendente operatore nominativo nomeecognome cognomeenome medewerker werknemer pracownik
    imieinazwisko nazwiskoiimie 员工 拣货员
"""
_FIRST_NAMES = "firstname givenname forename =first vorname prenom primeironome voornaam =imie =名"
_LAST_NAMES = """
    lastname surname familyname =last nachname familienname nomdefamille apellido apellidos sobrenome apelido cognome
    achternaam =nazwisko =姓
"""
_IDS = """
    employee staff person personnel worker user picker emp payroll badge mitarbeiter personal pers pernr matricule
    matricula matricola legajo empleado personeels personeelsnummer pracownika 工号
"""
_NOT_A_PICKER = ("shift", "teamname", "teamlead")
_NOT_A_WORKDAY = (
    *_BREAK,
    "birth",
    "dob",
    "gebur",
    "naissance",
    "nacim",
    "hire",
    "join",
    "creat",
    "updat",
    "modif",
    "print",
    "export",
    "expir",
    "contract",
)


def is_part_of_a_name(header: str) -> bool:
    return not rank_among(header, (*_NAMES, _MORE_NAMES)) and bool(rank_among(header, (_FIRST_NAMES, _LAST_NAMES)))


def _of_a_break(ends: str) -> str:
    nouns = (f"{noun}{number}" for noun in (*_BREAK, "lunchbreak") for number in ("", 1, 2, 3))
    return " ".join(noun + end for noun in nouns for end in ends.split())


def _mostly(fits: Callable[[str], object]) -> Check:
    def check(sheet: Sheet, index: int, columns: Columns) -> bool:
        sample = list(islice((cell for cell in sheet.column(index) if not is_blank(cell)), _SAMPLE))
        return 2 * sum(bool(fits(cell)) for cell in sample) >= len(sample)

    return check


def _is_more_than_dates(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column for a start or an end has times of day, although its header may speak of a date."""
    has_clock = re.compile(r"\d:\d\d").search
    return not mentions(sheet.header[index], ["date"]) or any(
        has_clock(cell.replace("00:00:00", "").replace("00:00", "")) for cell in sheet.column(index)
    )


def _is_an_id(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column numbers people. Beside dates, a bare "ID" is likelier the shift's."""
    if rank_among(sheet.header[index], (_IDS,)):
        return any(re.search(r"\d", cell) for cell in sheet.column(index))
    return "date" not in columns


def _is_no_second_name(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column may be the name: one that numbers people gives way to an equal that names them.

    Where each has just one row, it stays ahead of the less usual headers, as the requests' ids depend on that.
    """
    header, is_numbered = sheet.header[index], _mostly(re.compile(r"\d").search)
    rank = rank_among(header, _NAMES)
    rivals = [at for at, other in enumerate(sheet.header) if rank and rank_among(other, _NAMES) == rank]
    if len(set(sheet.column(index))) < len(sheet.rows):
        rivals += [at for at, other in enumerate(sheet.header) if rank and rank_among(other, (_MORE_NAMES,))]
    return not is_numbered(sheet, index, columns) or all(is_numbered(sheet, at, columns) for at in rivals)


def _may_be_a_shift(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column may hold shifts. A "Schedule" may as well be the name of a site's roster."""
    return not mentions(sheet.header[index], ["schedule"]) or any(map(explains, set(sheet.column(index))))


CREW = TableKind("crew", (
    Role("name", "The picker", required=True, ruled_out=_NOT_A_PICKER, accepts=_is_no_second_name,
         headers=[*_NAMES, _MORE_NAMES, _LAST_NAMES, _FIRST_NAMES]),
    Role("first_name", "The first name, where it has a column", headers=[_FIRST_NAMES], asks=False, matters=False),
    Role("last_name", "The last name, where it has a column", headers=[_LAST_NAMES], asks=False, matters=False),
    Role("break_from", "A break's start", headers=[_of_a_break(_STARTS)], several=True),
    Role("break_until", "That break's end", headers=[_of_a_break(_ENDS)], several=True),
    Role("from", "When the picker begins, or is back from a route", ruled_out=_BREAK, headers=[
        "from start starts starttime begin begins =in clockin timein freeat backat availableat "
        "von =ab beginn schichtbeginn debut desde inicio inizio =van =od 开始 上班",
        "intime startzeit anfang arbeitsbeginn dienstbeginn entrada entrata =dalle begintijd starttijd poczatek "
        "rozpoczecia 开始时间 上班时间",
        "startdate startdatetime",
    ], hints=["start", "free", "back", "avail", "busy"], accepts=_is_more_than_dates,
         matters=_mostly(re.compile(r"\d").search)),
    Role("until", "The end of the shift", ruled_out=[*_BREAK, "busy"], headers=[
        "until till =to end ends endtime finish leaves leavesat =out clockout timeout "
        "bis ende schichtende fin hasta fim fine =tot =do 结束 下班",
        "outtime finishtime endzeit arbeitsende dienstende salida saida termino uscita =alle eind einde eindtijd "
        "koniec zakonczenia 结束时间 下班时间",
        "enddate enddatetime",
    ], hints=["end", "leav", "finish"], accepts=_is_more_than_dates, matters=_mostly(re.compile(r"\d").search)),
    Role("shift", "From and until in one cell, such as 06:00-14:00; or OFF", several=True, headers=[
        "=shift =hours workinghours =schicht",
        "shifttime shifthours shiftname shifttype =time =schedule =dienst arbeitszeit =zeit =horaire =horario =turno "
        "=orario werktijd =zmiana =godziny 班次",
    ], accepts=_may_be_a_shift),
    Role("breaks", "Such as 09:00-09:15; 12:00-12:30, or a length such as 30", several=True, hints=_BREAK, headers=[
        f"breaks pausen pauses breaktime breaktimes 休息 {' '.join(_BREAK)} {_of_a_break('1 2 3')}",
        f"mealbreak lunchbreak mittagspause 休息时间 {_of_a_break(_LENGTHS)}",
    ]),
    Role("last_date", "The last day, where a row holds for several", ruled_out=_NOT_A_WORKDAY, asks=False, headers=[
        "enddate todate dateto validto validuntil enddatum endedatum gultigbis datefin datedefin fechafin fechadefin "
        "datafim datafine einddatum 结束日期",
    ], accepts=_mostly(names_days)),
    Role("date", "The day of the shift", ruled_out=_NOT_A_WORKDAY, headers=[
        "=date shiftdate workdate scheduledate scheduleddate rosterdate applydate businessdate =datum schichtdatum "
        "=fecha =data =日期 工作日期",
        "startdate fromdate datefrom validfrom startdatum beginndatum gultigab datedebut datededebut fechainicio "
        "fechadeinicio datainicio datainizio begindatum 开始日期",
        "weekcommencing weekstarting weekbeginning weekof weekending =wc =week =woche =semaine =semana",
    ], hints=["date", "datum", "fecha"], accepts=_mostly(names_days)),
    Role("days_off", "The days of the week on which the picker is off", asks=False, headers=[
        "daysoff dayoff offdays restdays restday weeklyoff =off =frei freietage joursderepos diaslibres folga 休息日",
    ], accepts=_mostly(lambda cell: len(cell) > 1 and names_days(cell) and not re.search(r"\d", cell))),
    Role("days", "The days of the week, such as Mon-Fri", ruled_out=["off"], several=True, headers=[
        "day days weekday weekdays workdays dayofweek tag tage wochentag wochentage arbeitstage jour jours "
        "jourstravailles jourdetravail joursdetravail dia dias diasdetrabajo diadasemana giorno giorni dag dagen "
        "werkdagen dzien dni dnipracy 星期 工作日",
    ], accepts=_mostly(names_days)),
    Role("days_across", "A day's shifts, under that day's name or date", guessed=False, several=True),
    Role("id", "The picker's number, which tells two of one name apart", headers=[_IDS, "=id =no =nr"], asks=False,
         accepts=_is_an_id, matters=False),
    Role("status", "Such as Working, Sick or Holiday", several=True, vocabulary=["status"],
         ruled_out=["marital", "pay", "visa", "tax"], headers=[
        "attendance availability presence anwesenheit asistencia presenca presenza aanwezigheid obecnosc 考勤",
        "=present =working =available =active =in =here workingtoday intoday =anwesend =aktiv =presente =aanwezig 出勤",
    ], accepts=lambda sheet, index, columns: not mentions(sheet.header[index], ["name", "descr", "text"])),
    Role("absence", "Filled in for those who are away", several=True, headers=[
        "absence absent absencetype absencereason leave leavetype onleave timeoff timeofftype =off sick holiday "
        "vacation pto abwesenheit abwesenheitsart abwesend fehlgrund urlaub krank conge motifabsence ausencia ausente "
        "assenza afwezig afwezigheid verlof nieobecnosc urlop 请假 缺勤",
    ], hints=["absen", "abwesen"], ruled_out=["balance", "remain", "rest", "last", "next"]),
    Role("remark", "Free text, which may tell of an absence", several=True, matters=False, headers=[
        "note notes comment remark reason =type paycode bemerkung bemerkungen kommentar notiz hinweis grund "
        "commentaire remarque motif nota observaciones comentario motivo observacao observacoes opmerking opmerkingen "
        "uwagi 备注",
    ]),
    Role("job", "The role or department, which may be other than picking", several=True, matters=False, headers=[
        "role position job jobtitle department dept area function task activity abteilung bereich funktion tatigkeit "
        "rolle poste fonction =service puesto departamento cargo funcao setor reparto mansione ruolo afdeling functie "
        "stanowisko dzial 岗位 部门 职位",
    ]),
))  # fmt: skip
