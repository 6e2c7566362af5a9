"""--settings: a TOML file whose keys are flags, so that a site says its columns, carts and pace once."""

import datetime
import difflib
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from ..schemas.errors import quoted
from .notes import InputError
from .text import decoded, read_bytes

_COLUMNS = "pickroute.columns"  # The key in the context's `meta`.


class Standing(str):
    """A ROLE=HEADER from the settings. A flag overrules it, and a command that has no use for it passes it over."""


def _load(context: typer.Context, path: Path | None) -> Path | None:
    """Make the file's values the defaults of the command's flags. Keys for other commands are passed over."""
    if path is None:
        return None
    try:
        settings = tomllib.loads(decoded(path, read_bytes(path), None))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: this is not TOML: {error}") from None
    own = dict(_flags(context.command))
    known = dict(_flags(context.find_root().command)) | own
    defaults, columns = {}, []
    for key, value in settings.items():
        name, place = key.removeprefix("--").replace("_", "-"), f"{path}: {quoted(key)}"
        if name not in known:
            near = difflib.get_close_matches(name[:100], known, 1)
            raise InputError(f"{place} is no flag." + (f" Did you mean {quoted(near[0])}?" if near else ""))
        if name == "column":
            columns += _column_choices(place, value)
        elif name.endswith("-column"):
            columns += _column_choices(place, {name.removesuffix("-column"): value})
        elif name in own:
            defaults[own[name].name] = _value(place, own[name], value, path.parent)
    context.default_map, context.meta[_COLUMNS] = defaults, columns
    return path


def _flags(command: Any) -> Iterator[tuple[str, Any]]:
    """Each flag of a command and of those below it, by its name without the dashes."""
    for parameter in command.params:
        yield from ((name[2:], parameter) for name in parameter.opts if name[:2] == "--" and not parameter.is_eager)
    for below in getattr(command, "commands", {}).values():
        yield from _flags(below)


def _column_choices(place: str, value: Any, role: str = "") -> list[str]:
    if isinstance(value, dict):
        inner = ((f"{role}.{name}".lstrip("."), each) for name, each in value.items())
        return [choice for name, each in inner for choice in _column_choices(place, each, name)]
    listed = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str) and (role or "=" in each) for each in listed):
        raise InputError(f'{place} needs headers in quotes, such as {role or "due"} = "Cut-off" under [column]')
    return [f"{role}={each}" if role else each for each in listed]


def _value(place: str, flag: Any, value: Any, folder: Path) -> Any:
    if flag.multiple:
        return [_single(place, flag, each, folder) for each in (value if isinstance(value, list) else [value])]
    return _single(place, flag, value, folder)


def _single(place: str, flag: Any, value: Any, folder: Path) -> Any:
    kind = flag.type_descriptor.annotation
    allowed: tuple[type, ...]
    if kind is bool:
        allowed, needed = (bool,), "true or false"
    elif kind is int:
        allowed, needed = (int,), "a whole number"
    elif kind is float:
        allowed, needed = (int, float), "a number"
    else:
        allowed, needed = (str,), "text in quotes"
        value = value.isoformat() if isinstance(value, datetime.date | datetime.time) else value
    if type(value) not in allowed:
        raise InputError(f"{place} is {quoted(str(value))}, where {needed} is needed")
    if kind is Path and isinstance(value, str):
        beside = folder / Path(value).expanduser()
        # For `submit`, a layout may be a registered name.
        return value if flag.name == "layout" and not beside.suffix and not beside.exists() else str(beside)
    if get_origin(kind) is Literal and value not in get_args(kind):
        raise InputError(f"{place} is {quoted(str(value))}, where one of {', '.join(get_args(kind))} is needed")
    if flag.min is not None and not value >= flag.min:
        raise InputError(f"{place} is {value}; the least is {flag.min:,}")
    if flag.max is not None and not value <= flag.max:
        raise InputError(f"{place} is {value}; the most is {flag.max:,}")
    return value


def _after_standing_columns(context: typer.Context, given: list[str] | None) -> list[str]:
    return [*map(Standing, context.meta.get(_COLUMNS, ())), *(given or ())]


# A command takes the file by having a parameter of this type. It need not look at the value.
SettingsFlag = Annotated[
    Path | None,
    typer.Option(
        "--settings",
        metavar="FILE",
        help="TOML with flags as keys. Flags overrule it; --no-FLAG turns a switch off.",
        callback=_load,
        is_eager=True,
    ),
]
# `options.chosen_columns` reads the value.
ColumnFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="ROLE=HEADER",
        help="A role's column, or none; may be repeated. `pickroute columns FILE` lists the roles.",
        callback=_after_standing_columns,
        rich_help_panel="Tables",
    ),
]
