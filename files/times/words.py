"""The words that may stand in a date or a time, in lower case and without accents."""

# The beginnings of each month's names.
MONTHS = [tuple(names.split()) for names in (
    "jan ene gen sty", "feb fev lut", "mar mrz maa mrt", "apr avr abr kwi", "may mai mag mei maj", "jun juin giu cze",
    "jul juil lug lip", "aug aou ago sie", "sep set wrz", "oct okt out ott paz", "nov lis", "dec dez dic gru",
)]  # fmt: skip

# The days of the week in each language, from Monday on. A slash parts a name from its other forms.
WEEKS = [[day.split("/") for day in week.split()] for week in (
    "monday tuesday/tues wednesday/weds thursday/thur/thurs friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag/sonnabend sonntag",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles/x jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "poniedzialek/pn wtorek sroda czwartek piatek/pt sobota/sb niedziela/niedz/nd/ndz",
)]  # fmt: skip

# The words of a weekday beside a date: a name, whole or cut to two or three letters, or a part of one.
WEEKDAYS = {"feira", *"星期周一二三四五六天"} | {
    spelling for week in WEEKS for name, *forms in week for spelling in (name, name[:2], name[:3], *forms)
}

# Words that add nothing, as in "by the 13th of May at 14:30".
FILLERS = frozenset(
    """
    t at on by of the st nd rd th before until am um den bis le er a avant el de del la las as ate il alle ore entro
    om op o r godz 年 月 日 号 前
    """.split()  # noqa: SIM905
)

# Hours from UTC. Names that several zones share, such as CST and IST, are left out.
ZONES = {
    "z": 0, "ut": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2,
    "eet": 2, "eest": 3, "brt": -3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
    "jst": 9, "aest": 10, "aedt": 11,
}  # fmt: skip

# Parts of headers.
DATE_HEADERS = ("timestamp", "datum", "date", "day", "fecha", "data", "日期")
TIME_HEADERS = ("uhrzeit", "zeit", "erzet", "time", "heure", "hora", "ora", "tijd", "godzina", "时间")
LINKS_IN_HEADERS = ("on", "at", "of", "am", "um", "le", "a", "de", "du", "del", "di", "da", "om", "op")
