"""What a word in a roster says of whether someone is at work."""

import functools
import re
from enum import Enum, auto

from ..headers.names import mentions, plain, words
from ..headers.vocabulary import CANCELLED, YES
from .spans import has_hours
from .words import ABSENT, ABSENT_IN_COMPOUNDS, AT_WORK, IN_ORDER, NO, OFF, QUALIFIERS

_LONGEST = 200
_MOST_WORDS = 4  # A longer text is a sentence, which may say anything of an absence.
_TICKS = frozenset("✓✔☑✅●•")
_CODE = re.compile(r"^(?:0\d+|\d{3,})\b")  # As in SAP's "0200 Krankheit".


class Presence(Enum):
    """What a cell says."""

    PRESENT = auto()
    ABSENT = auto()
    CANCELLED = auto()  # The shift is, and the picker may have another.
    IN_DOUBT = auto()  # It speaks of an absence, which may be for part of the day or on another.
    UNKNOWN = auto()


@functools.lru_cache(maxsize=4096)
def presence(text: str) -> Presence:
    """Read a status, a remark, or a word in place of a shift."""
    found = words(_CODE.sub("", text[:_LONGEST]))
    whole = "".join(found)
    if whole in ABSENT or whole in OFF or (found and found[0] in NO and "".join(found[1:]) in AT_WORK):
        return Presence.ABSENT
    if whole in AT_WORK or whole in IN_ORDER:
        return Presence.PRESENT
    if found[:1] == ["off"] or ABSENT.intersection(found) or any(word in whole for word in ABSENT_IN_COMPOUNDS):
        is_plain = len(found) <= _MOST_WORDS and not any(word in QUALIFIERS or word.isdigit() for word in found)
        return Presence.ABSENT if is_plain and not whole.endswith(("vertretung", "antrag")) else Presence.IN_DOUBT
    is_cancelled = whole.removeprefix("shift").startswith((*CANCELLED, "declined"))
    return Presence.CANCELLED if is_cancelled and not mentions(text[:_LONGEST], ["request"]) else Presence.UNKNOWN


def is_yes(text: str) -> bool:
    return text in _TICKS or plain(text[:_LONGEST]) in (*YES, "j", "wahr", "vrai")


def is_no(text: str) -> bool:
    return plain(text[:_LONGEST]) in (*NO, "falsch", "faux") or bool(re.fullmatch(r"0+[.,:]0+", text))


def explains(meaning: str) -> bool:
    """Whether a text can be what a code stands for: hours, or a word for being at work or away."""
    return has_hours(meaning) or presence(meaning) in (Presence.PRESENT, Presence.ABSENT)
