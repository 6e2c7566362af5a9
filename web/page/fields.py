"""The page's fields, each of which gives one setting, and the page's words for a remedy."""

from typing import Any, Literal, NamedTuple

from ...files.column_choices import NO_COLUMN
from ...files.notes import Note
from ...files.settings import setting_types
from ...schemas.errors import quoted

Question = Literal["saving", "plan", "replay", "slotting"]


class FormField(NamedTuple):
    label: str
    type: str
    attributes: dict[str, Any]


def _field(name: str, label: str, **attributes: Any) -> tuple[str, FormField]:
    takes = setting_types()[name]
    kind = "checkbox" if takes.kind is bool else "number" if takes.bounds else "text"
    if takes.bounds:
        attributes |= {"min": int(takes.bounds.least), "step": 1 if takes.kind is int else "any"}
    return name, FormField(label, kind, {"type": kind, **attributes})


# None takes a path, so the page can lead to no file but those that were dropped on it.
FIELDS = dict([
    _field("cart_orders", "Orders on a cart"),
    _field("cart_lines", "Lines on a cart"),
    _field("cart_weight", "Weight on a cart"),
    _field("speed", "Walk each second", placeholder="such as 1 (m)"),
    _field("seconds_per_line", "Seconds for each line"),
    _field("seconds_per_route", "Seconds for each trip"),
    _field("hourly_cost", "Cost of an hour"),
    _field("pickers", "Pickers, with no crew table"),
    _field("start_time", "They begin at", placeholder="such as 06:30"),
    _field("due", "Cut-off, for orders with none", placeholder="such as 16:00"),
    _field("first_cart", "Number of the first cart"),
    _field("wave_minutes", "Minutes between your waves", placeholder="no fixed waves"),
    _field("margin", "Margin over the forecast", placeholder="1.33"),
    _field("moves", "Most bins to move", value=50),
    _field("minutes_per_move", "Minutes for a move"),
    _field("sheet", "Sheet, in a workbook", placeholder="any that fits"),
    _field("skip_fewest", "Quicker: do not seek the fewest pickers"),
])  # fmt: skip

_FOR_ALL = "layout sheet cart_orders cart_lines cart_weight speed seconds_per_line seconds_per_route"
_CREW = "pickers crew due start_time"
# The fields and the files that the page shows for each question.
FIELDS_OF: dict[Question, list[str]] = {
    "saving": f"{_FOR_ALL} stock hourly_cost".split(),
    "plan": f"{_FOR_ALL} {_CREW} stock first_cart".split(),
    "replay": f"{_FOR_ALL} {_CREW} wave_minutes margin skip_fewest".split(),
    "slotting": f"{_FOR_ALL} moves minutes_per_move bins".split(),
}
_ELSEWHERE_ON_THE_PAGE = {
    "layout": "the floor",
    "stock": "a table of stock",
    "crew": "a table of the crew",
    "bins": "a table of bins",
    "cell": "the side of one cell",
    "depot": "where walks start",
    "unit": "the unit",
    "out": "the workbook",
    "report": "the report",
}


def as_field(name: str, value: str) -> str:
    """Word a setting as the page shows it. These are the page's `Terms`."""
    if name == "column":
        role, _, header = value.partition("=")
        role = role.rpartition(".")[2]
        if header == NO_COLUMN:
            return f'"not read" in place of the role {role}'
        named = "a role" if role in ("", "ROLE") else f"the role {role}"
        return named if header in ("", "HEADER") else f"{named} for {quoted(header)}"
    if name in _ELSEWHERE_ON_THE_PAGE:
        return _ELSEWHERE_ON_THE_PAGE[name]
    example = f"{value} in " if value and not value.isupper() else ""
    if name in FIELDS:
        return f"{example}the field {quoted(FIELDS[name].label)}"
    return f"{example}the setting {quoted(name.replace('_', '-'))} of the command line"


def said(note: Note) -> str:
    """Word a note for the page, with its details below it."""
    text = note.worded(as_field)
    begins_with_a_setting = note.setting or not note.text
    return "\n  ".join([text[0].upper() + text[1:] if begins_with_a_setting else text, *note.details])
