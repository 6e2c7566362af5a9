"""Users' files as text, whatever encoding they were saved in."""

import codecs
from typing import Any

from .notes import InputError, Notes, counted
from .source import Source

UNREADABLE = "\ufffd"

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


# In order of preference, where the bytes fit several equally well.
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp1255",
    "cp1256",
    "cp932",
    "cp936",
    "cp949",
]


def marked_encoding(content: bytes) -> str | None:
    """The encoding that the first bytes give away: by a byte-order mark, or by UTF-16's zeros."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2], content[1:200:2]
    if odd.count(0) > len(odd) // 2 and not even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) // 2 and not odd.count(0):
        return "utf-16-be"
    return None


def decoded(
    source: Source, notes: Notes, encoding: str | None = None, expected: str = "", stray_bytes: bool = False
) -> str:
    """Decode a file by the given encoding, its byte-order mark or UTF-8; failing those, by the likeliest code page.

    `expected` is text that the file probably holds, such as the layout's codes. With `stray_bytes`, a few bad bytes in
    UTF-8 become `UNREADABLE`, and do not refuse the file.
    """
    path, content = source.path, source.read(notes)
    known = encoding or marked_encoding(content)
    try:
        return content.decode(known or "utf-8").removeprefix("\ufeff")
    except LookupError:
        raise InputError(f"there is no encoding called {known}", setting="encoding") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
    is_utf8 = _is_mostly_utf8(content) and (not known or codecs.lookup(known).name.startswith("utf-8"))
    if is_utf8 and stray_bytes:
        text = content.decode("utf-8-sig", "replace")
        stray = counted(text.count(UNREADABLE), "byte")
        cause = f"{stray} could not be read as UTF-8, the first in line {line}, and now show as {UNREADABLE}"
        notes.add("stray_bytes", f"{path.name}: {cause}.", file=path.name, line=line)
        return text
    guess = None if known or is_utf8 else _code_page(content, expected)
    if guess is None:
        raise InputError(f"{path}, line {line}: this is not {known or 'UTF-8'} text; save it as UTF-8")
    remedy = "If letters look wrong, save it as UTF-8 or give {encoding}."
    notes.add("guessed_encoding", f"{path}: not UTF-8, so read as {guess}.", remedy, file=path.name, guess=guess)
    return content.decode(guess)


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether this is UTF-8 with a few damaged bytes, whose sound letters a code page would garble."""
    text = content.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return content.startswith(codecs.BOM_UTF8) or 2 * text.count(UNREADABLE) < beyond_ascii


def _code_page(content: bytes, expected: str) -> str | None:
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(list(dict.fromkeys(lines))[:2000])
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1, preemptive_behaviour=False)
    letters = {letter for letter in expected.casefold() if not letter.isascii()}

    def rank(match: Any) -> tuple[float, ...]:
        # Letter frequencies mean nothing in a few words.
        coherence = match.coherence if len(sample) > 2000 else 0
        known = len(letters.intersection(str(match).casefold()))
        return -known, round(match.chaos, 1), -round(coherence * 3), _CODE_PAGES.index(_named(match))

    return next((page for page in map(_named, sorted(matches, key=rank)) if _decodes(content, page)), None)


def _named(match: Any) -> str:
    fitting = {codecs.lookup(name).name for name in match.could_be_from_charset}
    return next(page for page in _CODE_PAGES if codecs.lookup(page).name in fitting)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
