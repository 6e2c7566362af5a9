"""The ways in which databases and programs write a moment, each rewritten as people write it."""

import re
import unicodedata

# In the order in which they apply: an expression, and what takes its place.
_REWRITES = [
    (re.compile(expression, re.ASCII | re.IGNORECASE), plainer)
    for expression, plainer in (
        # JavaScript, mail and Go name the zone after its offset: GMT+0100 (Central European Standard Time).
        (r"(:\d\d.*[+-]\d\d:?\d\d) (?:\(.*\)|(?![ap]m)[a-z]{2,5})$", r"\1"),
        # .NET and SAP's OData count milliseconds: /Date(1799827511000)/.
        (r"^\\?/Date\((\d+)(?:[+-]\d{4})?\)\\?/$", r"\1"),
        # SAP's time of day: PT08H05M11S.
        (r"^PT(\d\d?)H(\d\d)M(\d\d)S$", r"\1:\2:\3"),
        # SAP's timestamp, shown as a number: 20.270.113.080.511.
        (r"^(20)[.,](\d{3})[.,](\d{3})[.,](\d{3})[.,](\d{3})(?:[.,]\d+)?$", r"\1\2\3\4\5"),
        # Digits alone, with a fraction or a mark before the time: 20270113-080511.123.
        (r"^((?:19|20)\d{6})[-_T ]?(\d\d)(\d\d)(\d\d)(?:[.,]\d+|\d{3})?(?!\d)", r"\1 \2:\3:\4"),
        # To the hour, which would otherwise be a Unix time in the 2030s: 2027011308.
        (r"^(20[23]\d[01]\d[0-3]\d)([0-2]\d)$", r"\1 \2:00"),
        # IBM i's date, with a 1 for this century: 1270113.
        (r"^1(\d\d)(0[1-9]|1[0-2])([0-3]\d)$", r"20\1-\2-\3"),
        # Db2 and Oracle: 2027-01-13-08.05.11.000000 and 13-JAN-27 08.05.11.000000 AM.
        (r"^([^:]{6,}?\d)[-_ T](\d\d?)\.(\d\d)\.(\d\d)(?:[.,]\d+)?(?![\d.])", r"\1 \2:\3:\4"),
        (r"^(\d\d?)\.(\d\d)\.(\d\d)[.,]\d{3,}", r"\1:\2:\3"),
        # Names of files: 2027-01-13_08-05-11.
        (r"^(\d{4}-\d\d-\d\d)[-_ T](\d\d)-(\d\d)-(\d\d)(?!\d)", r"\1 \2:\3:\4"),
        # SAS and web servers: 13JAN2027:08:05:11.
        (r"^(\d\d?[-/]?[a-z]{3}[-/]?\d{2,4}):", r"\1 "),
        # SQL Server's milliseconds: 8:05:11:000AM.
        (r"(\d:\d\d:\d\d):(\d{3,})", r"\1.\2"),
    )
]
_USUAL = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{1,4}(?: \d\d?:\d\d(?::\d\d)?(?: [AP]M)?)?", re.ASCII)


def plainly(text: str) -> str:
    """Rewrite a system's spelling of a moment, and put ordinary characters in place of wide or narrow ones."""
    if _USUAL.fullmatch(text):  # Only for speed.
        return text
    text = " ".join(unicodedata.normalize("NFKC", text).replace("\u2212", "-").split())
    for expression, plainer in _REWRITES:
        if expression.search(text):  # Much quicker than a `sub` that finds nothing.
            text = expression.sub(plainer, text)
    return text
