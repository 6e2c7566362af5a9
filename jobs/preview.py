"""A quick look at a job's tables: their first rows, the roles of their columns, and what the readers note."""

from itertools import islice
from typing import TYPE_CHECKING, Any

from ..files.causes import rejections_by_cause
from ..files.column_choices import LINES
from ..files.lines.reading import read_lines
from ..files.notes import InputError, Notes, Terms
from ..files.settings import JobName, Settings
from ..files.sheets.workbooks import WORKBOOK_MARKS
from ..files.source import Source
from ..files.text import marked_encoding
from .columns import TableReading, places_of, readings

if TYPE_CHECKING:
    from ..solver.facade import LocationIndex

_PREVIEW_BYTES, _ROWS_SHOWN, _CELL_SHOWN = 500_000, 6, 60
_OF_COLUMNS = ("columns_read", "columns_unread")  # A preview shows the columns in its own way.


def previews(job: JobName, whole: Source, settings: Settings, notes: Notes, terms: Terms) -> list[dict[str, Any]]:
    """Describe the order lines, and any stock and crew, as JSON does. Of a long text only the beginning is read."""
    source, places = Source(whole.path, _beginning(whole.read(notes))), places_of(settings, notes)
    names = [LINES, *(name for name in ("stock", "crew") if getattr(settings, name))]
    lines, *others = (_described(each, terms) for each in readings(source, settings, notes, names, places, job))
    lines["is_whole"] = len(source.content) == len(whole.content)
    if places and not lines["error"]:
        try:
            lines["notes"] = _said_of(job, source, settings, places, terms)
        except InputError as error:
            lines["error"] = error.note.worded(terms)
    return [lines, *others]


def _beginning(content: bytes) -> bytes:
    """The first lines of a long text. A workbook cannot be cut."""
    if len(content) <= _PREVIEW_BYTES or content.startswith(WORKBOOK_MARKS):
        return content
    encoding = marked_encoding(content) or "latin-1"
    text = content[:_PREVIEW_BYTES].decode(encoding, "ignore")
    return text[: max(text.rfind("\n"), text.rfind("\r")) + 1].encode(encoding) or content


def _described(reading: TableReading, terms: Terms) -> dict[str, Any]:
    matching, fault = reading
    kind, sheet = matching.kind, matching.sheet
    return {
        "file": sheet.path.name,
        "kind": kind.name,
        "read": matching.read,
        "unread": matching.unread,
        "error": fault.worded(terms) if fault else None,
        "notes": [],
        "roles": [{"name": role.name, "key": kind.key(role.name), "meaning": role.meaning} for role in kind.roles],
        "header": list(map(str, sheet.header)),
        "rows": [[cell[:_CELL_SHOWN] for cell in row] for row in islice(sheet.rows.values(), _ROWS_SHOWN)],
        "row_count": len(sheet.rows),
    }


def _said_of(job: JobName, source: Source, settings: Settings, places: "LocationIndex", terms: Terms) -> list[str]:
    """Read the lines, and word the rows that are left out and the reader's notes."""
    from ..solver.facade import Unplaced

    lines = read_lines(source, settings, notes := Notes(), places, job)
    for order, picks in lines.orders.items():
        for pick in picks:
            try:
                if pick.location is not None:
                    places.of_location(pick.location)
            except Unplaced as error:
                lines.reject(pick.id, order, str(error))
    said = [
        f"{each.worded(terms)} {'; '.join(each.details)}".rstrip() for each in notes if each.code not in _OF_COLUMNS
    ]
    return [*(f"Left out: {text}" for text in rejections_by_cause(lines.rejected)), *said]
