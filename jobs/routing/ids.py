"""The id of a table's requests."""

import hashlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...files.column_choices import ROLES_WITH_A_SETTING
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Layout
from ...schemas.codec import ENCODERS
from ..applying import pace_fields, request_fields

if TYPE_CHECKING:
    from ...files.crew.shifts import Shift


def id_for(table: Source, settings: Settings, layout: Layout, sent_as: Any, crews: Sequence[list["Shift"]]) -> str:
    """Name a table's requests by the file and a digest of all that shapes them, unless the settings name them.

    The service answers each id once, so the same file, sent in the same way, must get the same id in every release.
    `crews` has the shifts that each request was given: a roster counts by what was read from it, not by its bytes.
    """
    if settings.id:
        return settings.id
    crew = crews[0] if crews and all(each == crews[0] for each in crews) else crews
    chosen = {role: header for role, header in settings.chosen().items() if role != "wave"}
    columns = {role: chosen[role] for role in ROLES_WITH_A_SETTING if role in chosen} | dict(sorted(chosen.items()))
    reading = {name: getattr(settings, name) for name in ("stock_sheet", "restock", "rank_descending", "date_order")}
    reading["due"] = settings.due
    reading["crew_columns"] = settings.crew and sorted(settings.chosen("crew").items())
    reading["stock_columns"] = settings.stock and sorted(settings.chosen("stock").items())
    if_given = [
        *(settings.stock and settings.stock.content, settings.rank_order, pace_fields(settings), settings.pickers),
        *(settings.start_time, {name: value for name, value in reading.items() if value}, crew and repr(crew)),
    ]
    way = [layout, columns, request_fields(settings), settings.sheet, settings.encoding, sent_as]
    way += [*settings.wave_headers, *filter(None, if_given)]
    return f"{table.title}-{hashlib.sha256(table.content + ENCODERS['msgpack'](way)).hexdigest()[:8]}"
