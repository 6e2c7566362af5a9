"""Building a job's settings from what a front end was given, and refusing those that cannot be used."""

import contextlib
import math
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

from ..schemas import Layout
from ..schemas.errors import quoted
from .column_choices import LINES, NO_COLUMN, ROLES_WITH_A_SETTING, choices_of, overruled, spelt_out
from .notes import InputError
from .settings import TAKEN_BY, JobName, Settings, SettingType, setting_types
from .settings_file import NEEDED, SettingsFile, nearest_name
from .source import Source, source_of

_LONGEST_ID = 240  # It leaves room for a number after it.


def settings_for(job: JobName, given: Mapping[str, Any], file: SettingsFile | None = None) -> Settings:
    """Build the settings of one job. `given` has values by the settings' names, and overrules the file.

    A value of None is not given. The file may hold other jobs' settings too, which are passed over.
    """
    given = {name.replace("-", "_"): value for name, value in given.items() if value is not None}
    texts = list(spelt_out(given.pop("column", [])))
    texts += spelt_out({role: given.pop(f"{role}_column", []) for role in ROLES_WITH_A_SETTING})
    standing = choices_of(file.columns if file else (), is_standing=True)
    column = overruled(standing, choices_of(texts, "bins" if job == "import" else LINES))

    for name in given.keys() - TAKEN_BY[job]:
        if name in setting_types():
            raise InputError("this job does not take that setting", setting=name)
        if name in ("out", "report"):
            raise InputError(f"`{name}` is not taken here; call write_rows or write_report")
        raise InputError(f"there is no setting {quoted(name)}.{nearest_name(name, TAKEN_BY[job])}")
    values = {name: _value(name, value) for name, value in given.items()}
    from_file = TAKEN_BY[job] - given.keys()
    if given.keys() & {"pickers", "crew"}:  # Either overrules both.
        from_file -= {"pickers", "crew"}
    if file:
        values |= {name: _from_file(file, name) for name in file.values if name in from_file}

    settings = Settings(**values, column=column)
    if job != "import":
        _check_together(job, settings)
    return settings


def _from_file(file: SettingsFile, name: str) -> Any:
    value = file.value(name, setting_types()[name].kind)
    try:
        return _value(name, value)
    except InputError as error:
        raise InputError(f"{file.place(name)}: {error.note.text}", file=file.path.name) from None


def _value(name: str, value: Any) -> Any:
    takes = setting_types()[name]
    if name.endswith("layout") and isinstance(value, Layout):
        return value
    if name.endswith("layout") and not isinstance(value, Source | str | PathLike | bytes | bytearray | memoryview):
        raise InputError(f"a path, bytes or a `Layout` is needed, and this is a {type(value).__name__}", setting=name)
    if takes.kind is Source:
        return source_of(value, name)
    if takes.kind is tuple:
        return tuple(map(str, value if isinstance(value, Iterable) and not isinstance(value, str) else [value]))
    if takes.kind is str and isinstance(value, list | tuple):  # Such as ranks' words, or a place's X and Y.
        value = ",".join(map(str, value))
    try:
        return _plain_value(takes, value)
    except ValueError as error:
        raise InputError(str(error), setting=name) from None


def _plain_value(takes: SettingType, value: Any) -> Any:
    """Return a switch, a number or a text as its setting holds it. Raises ValueError with the cause."""
    if isinstance(value, bool) != (takes.kind is bool):
        raise ValueError(f"{NEEDED[takes.kind]} is needed, and not {quoted(str(value))}")
    if takes.words and value not in takes.words:
        raise ValueError(f"one of {', '.join(takes.words)} is needed, and not {quoted(str(value))}")
    if takes.bounds is None:
        return takes.kind(value)
    number = math.nan
    with contextlib.suppress(ValueError, TypeError, OverflowError):
        if takes.kind is float or isinstance(value, str) or value == int(value):  # A frame may hold 8 as 8.0.
            number = takes.kind(value)
    if number != number:
        raise ValueError(f"{NEEDED[takes.kind]} is needed, and not {quoted(str(value))}")
    if number < takes.bounds.least:
        raise ValueError(f"{value} is too little; the least is {takes.bounds.least:,}")
    if number > takes.bounds.most:
        raise ValueError(f"{value} is too much; the most is {takes.bounds.most:,}")
    return number


def _check_together(job: JobName, settings: Settings) -> None:
    if settings.id is not None and not 0 < len(settings.id) <= _LONGEST_ID:
        raise InputError(f"1 to {_LONGEST_ID} characters are needed, which leaves room for a number", setting="id")
    if settings.pickers and settings.crew:
        raise InputError("", "{crew} names the pickers, so {pickers} cannot be given too")
    # Each of these would do nothing by itself.
    asked_for, rank, has_pickers = settings.asked_for(), settings.chosen().get("rank"), settings.has_pickers
    for is_given, is_there, remedy in (
        ("due" in asked_for, has_pickers or settings.stock, "{column:due} needs {pickers} or {stock}, or {crew}"),
        ("released_at" in asked_for, has_pickers, "{column:released_at} needs {pickers} or {crew}"),
        (settings.due, has_pickers, "{due} needs {pickers} or {crew}"),
        (settings.start_time not in (None, NO_COLUMN), has_pickers, "{start_time} needs {pickers} or {crew}"),
        (settings.asked_for("crew"), settings.crew, "{column:crew.ROLE} needs {crew}"),
        (settings.rank_order not in (None, NO_COLUMN), rank, "{rank_order} needs {column:rank=HEADER}"),
        (settings.rank_descending, rank not in (None, NO_COLUMN), "{rank_descending} needs {column:rank=HEADER}"),
        (settings.asked_for("stock"), settings.stock, "{column:stock.ROLE} needs {stock}"),
        (settings.stock_sheet, settings.stock, "{stock_sheet} needs {stock}"),
        (settings.restock, settings.stock, "{restock} needs {stock}"),
        (settings.days_a_year, settings.hourly_cost is not None, "{days_a_year} needs {hourly_cost}"),
        (job == "slot" and settings.asked_for("bins"), settings.bins, "{column:bins.ROLE} needs {bins}"),
    ):
        if is_given and not is_there:
            raise InputError("", remedy)
