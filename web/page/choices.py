"""What the user has chosen on the page, and the settings file that says the same to the command line."""

import json
from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import asdict

JobName = Literal["saving", "plan", "replay", "slotting"]

COMMAND_OF: dict[JobName, str] = {"saving": "solve", "plan": "solve", "replay": "replay", "slotting": "slot"}

_FOR_ALL = "layout sheet cart_orders cart_lines cart_weight speed seconds_per_line seconds_per_route"
_CREW = "pickers crew due start_time"
# The flags that each job takes. The page shows only their fields.
FLAGS_OF: dict[JobName, list[str]] = {
    "saving": f"{_FOR_ALL} stock hourly_cost".split(),
    "plan": f"{_FOR_ALL} {_CREW} stock first_cart".split(),
    "replay": f"{_FOR_ALL} {_CREW} wave_minutes skip_fewest".split(),
    "slotting": f"{_FOR_ALL} moves minutes_per_move bins".split(),
}


class Values(Struct, forbid_unknown_fields=True):
    """The page's fields. Each stands for the flag of its name, and the command checks it. None is a path."""

    sheet: str | None = None
    cart_orders: int | None = None
    cart_lines: int | None = None
    cart_weight: float | None = None
    first_cart: int | None = None
    speed: float | None = None
    seconds_per_line: float | None = None
    seconds_per_route: float | None = None
    hourly_cost: float | None = None
    pickers: int | None = None
    due: str | None = None
    start_time: str | None = None
    wave_minutes: int | None = None
    skip_fewest: bool | None = None
    moves: int | None = None
    minutes_per_move: float | None = None


class Choices(Struct, forbid_unknown_fields=True):
    job: JobName
    values: Values
    columns: dict[str, str] = {}  # Headers by role, as for --column.


def settings_text(choices: Choices, files: Mapping[str, str]) -> str:
    """Write the file for --settings. `files` has the name of each file that was given, by its flag."""
    given = asdict(choices.values) | dict(files)
    settings = {flag: given[flag] for flag in FLAGS_OF[choices.job] if given.get(flag) is not None}
    if "crew" in settings:
        settings.pop("pickers", None)
    if choices.job == "saving" and "stock" in settings:
        settings["restock"] = True  # Past days did not all draw on today's stock.
    columns = [f"{role}={header}" for role, header in choices.columns.items()]
    return toml_of({flag.replace("_", "-"): value for flag, value in settings.items()} | {"column": columns})


def toml_of(fields: Mapping[str, Any]) -> str:
    """Write fields as TOML, which spells texts, numbers and lists as JSON does, but for one control character."""
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in fields.items() if value != [])
    return "".join(lines).replace("\x7f", "\\u007f")
