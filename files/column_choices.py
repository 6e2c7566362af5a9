"""The columns that the user names, as ROLE=HEADER."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..schemas.errors import quoted
from .notes import InputError

NO_COLUMN = "none"  # In place of a header, it keeps a role from being guessed.
LINES = "lines"  # The kind of table whose roles need no prefix.
TABLES = (LINES, "stock", "bins", "crew")
# Each has a setting of its own too, such as `due_column`. Requests' ids depend on this order.
ROLES_WITH_A_SETTING = (
    *("due", "location", "order", "sku", "quantity", "description", "status"),
    *("wave", "list", "action", "weight", "volume", "priority", "rank"),
)


class ColumnChoice(NamedTuple):
    table: str
    role: str
    header: str
    is_standing: bool = False  # From the settings file, so a job that has no use for it passes it over.


def spelt_out(value: Any, key: str = "") -> Iterator[str]:
    """Yield ROLE=HEADER for each choice in a text, a list, or a mapping from roles or tables."""
    if isinstance(value, Mapping):
        for name, each in value.items():
            yield from spelt_out(each, f"{key}.{name}".lstrip("."))
    else:
        for each in value if isinstance(value, list | tuple) else [value]:
            yield f"{key}={each}" if key else str(each)


def choices_of(texts: Iterable[str], usual_table: str = LINES, is_standing: bool = False) -> list[ColumnChoice]:
    """Read ROLE=HEADER texts. A role with no prefix is one of `usual_table`. Only a wave may have several columns."""
    choices: list[ColumnChoice] = []
    for text in texts:
        key, _, header = (part.strip() for part in text.partition("="))
        table, _, role = key.casefold().rpartition(".")
        if not (role and header):
            raise InputError(f"{quoted(text)} must be ROLE=HEADER, such as due=Cut-off or wave=none", setting="column")
        if table and table not in TABLES:
            raise InputError(f"there is no table {quoted(table)}, only {', '.join(TABLES)}", setting="column")
        choice = ColumnChoice(table or usual_table, role, header, is_standing)
        rival = next((each for each in choices if each[:2] == choice[:2] and each != choice), None)
        if rival and role != "wave":
            both = f"{quoted(rival.header)} and {quoted(header)}"
            raise InputError(f"{quoted(key.casefold())} is given twice, as {both}", setting="column")
        choices.append(choice)
    return list(dict.fromkeys(choices))


def overruled(earlier: Iterable[ColumnChoice], later: list[ColumnChoice]) -> tuple[ColumnChoice, ...]:
    """Join two lists of choices. A role that both name gets only its later columns."""
    roles = {each[:2] for each in later}
    return *(each for each in earlier if each[:2] not in roles), *later
