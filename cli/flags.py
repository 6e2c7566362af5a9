"""The settings as flags. Their names, types and bounds are those of `Settings`; only their help is here."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option

from ..files.checking import settings_for
from ..files.column_choices import ROLES_WITH_A_SETTING
from ..files.notes import Notes
from ..files.settings import MOST_PROCESSES, TAKEN_BY, JobName, setting_types
from ..files.settings_file import SettingsFile, read_settings_file
from ..files.source import Source
from .terminal import show_note

Command = Callable[..., None]

_FILE, _NOTES = "pickroute.settings", "pickroute.notes"  # Keys in the context's `meta`.
# By panel and setting: the name of the flag's value, and its help.
_HELP: dict[str | None, dict[str, tuple[str, str]]] = {
    None: {
        "layout": ("FILE", "The layout file. It also serves requests that only name a layout."),
        "algorithm": ("NAME", f"One of {', '.join(setting_types()['algorithm'].words)}."),
        "include_path": ("", "Add each walk's corner points."),
        "closed": ("AISLE", "An aisle that is closed; may be repeated."),
        "time_limit": ("SECONDS", "The time for a search."),
        "work_limit": ("N", "Rounds for a search, in place of time."),
        "seed": ("N", "The random seed of a search."),
        "wave_minutes": ("N", "How often you release work, if the file has no waves."),
        "skip_fewest": ("", "Do not seek the fewest pickers, which takes most of the time."),
        "margin": ("X", "Allow for orders X times as fast as forecast. Default: 1.33."),
        "moves": ("N", "The most bins' contents to move. A swap is two."),
        "bins": ("FILE", "A table of bins: location, kind and empty."),
    },
    "Carts": {
        "cart_orders": ("N", "Batch onto carts, with this limit on orders."),
        "cart_lines": ("N", "Batch onto carts, with this limit on lines."),
        "cart_weight": ("N", "Batch onto carts, with this limit on weight."),
        "cart_volume": ("N", "Batch onto carts, with this limit on volume."),
        "split_orders": ("", "Split an order that fits no cart, by line."),
        "first_cart": ("N", "The first cart's number."),
    },
    "Time": {
        "speed": ("LENGTH", "The walk each second, in the layout's unit."),
        "seconds_per_line": ("SECONDS", "The time for each pick."),
        "seconds_per_route": ("SECONDS", "The time to set out and hand over."),
        "pickers": ("N", "Plan for so many pickers."),
        "crew": ("FILE", "A table of pickers: name, from, until and breaks."),
        "due": ("TIME", "One cut-off for all orders that have none."),
        "start_time": ("TIME", "When the pickers begin, such as 06:30."),
        "minutes_per_move": ("MINUTES", "For the days to pay back."),
    },
    "Saving": {
        "hourly_cost": ("N", "What a picker's hour costs, for the saving in money."),
        "days_a_year": ("N", "The days of picking in a year, for the money."),
        "today_layout": ("FILE", "The floor as it is today, where --layout is a change to try."),
    },
    "Tables": {
        "column": (
            "ROLE=HEADER",
            "A role's column, or none; may be repeated. `pickroute columns FILE` lists the roles.",
        ),
        "rank_order": ("WORDS", "A rank column's words, such as heavy,normal,frozen."),
        "rank_descending": ("", "Pick higher ranks first, as for weights."),
        "date_order": ("dmy|mdy", "How to read 04/03/2027."),
        "stock": ("FILE", "Bins, items and quantities, for lines with no bin."),
        "stock_sheet": ("NAME", "The stock's sheet in its workbook."),
        "restock": ("", "Each wave starts from the full stock, for past days."),
        "short_picks": ("", "Where stock is short, pick what there is."),
        "start": ("PLACE", "Start here: a location, AISLE:front, AISLE:back or X,Y."),
        "end": ("PLACE", "End here, as at a packing bench."),
        "sheet": ("NAME", "The workbook's sheet."),
        "encoding": ("NAME", "The text's encoding, such as cp1250."),
        "id": ("ID", "The request's id; by default the file's name and a digest."),
    },
}


def switch(name: str, help: str, panel: str | None = None) -> Any:
    """Make an on/off flag, with a --no- form to overrule the settings file."""
    return Option(f"{name}/--no-{name[2:]}", help=help, show_default=False, rich_help_panel=panel)


JsonFlag = Annotated[bool, switch("--json", "Print one JSON object a line, for programs.")]
Concurrency = Annotated[
    int | None, Option(metavar="N", min=1, max=MOST_PROCESSES, help="Processes that solve; one a core by default.")
]
QueueFlag = Annotated[bool, switch("--queue", "Solve on the workers at PICKROUTE_REDIS_URL.")]


def with_settings(job: JobName, **reworded: str | None) -> Callable[[Command], Command]:
    """Give a command a flag for each of a job's settings. Its first two parameters get the settings and the notes.

    `reworded` has another help for some settings, or None to hide one.
    """
    flags = _flags_of(job, **reworded)

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(context: Context, settings: Path | None, **values: Any) -> None:
            given = {name: values.pop(name) for name in flags}
            command(settings_for(job, given, context.meta.get(_FILE)), _notes_of(context), **values)

        _, _, *own = inspect.signature(command).parameters.values()
        shared = {"settings": _SettingsFlag, **flags}
        parameters = [
            inspect.Parameter("context", inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=Context),
            *own,
            *(inspect.Parameter(x, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=shared[x]) for x in shared),
        ]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate


@functools.cache
def _flags_of(job: JobName, **reworded: str | None) -> dict[str, Any]:
    """Return the annotation from which Typer makes each flag, by the setting's name."""
    flags = {}
    for panel, described in _HELP.items():
        for name, (metavar, usual_help) in described.items():
            if name not in TAKEN_BY[job]:
                continue
            help, kind = reworded.get(name, usual_help), setting_types()[name].kind
            option = Option(metavar=metavar, help=help, hidden=help is None, rich_help_panel=panel)
            if kind is bool:
                option = switch(f"--{name.replace('_', '-')}", help or "", panel)
            flags[name] = Annotated[{Source: Path, tuple: list[str]}.get(kind, kind) | None, option]
    for role in ROLES_WITH_A_SETTING if job != "import" else ():
        kind = list[str] if role == "wave" else str
        flags[f"{role}_column"] = Annotated[kind | None, Option(metavar="HEADER", hidden=True)]
    return flags


def _notes_of(context: Context) -> Notes:
    return context.meta.setdefault(_NOTES, Notes(show_note))


def _read_settings(context: Context, path: Path | None) -> Path | None:
    """Read the settings file ahead of the other flags, since it may hold defaults for the command's own."""
    if path is not None:
        file = context.meta[_FILE] = read_settings_file(Source(path), _notes_of(context))
        own = {flag.opts[0].lstrip("-").replace("-", "_"): flag for flag in context.command.params}
        names = (own.keys() & file.values.keys()) - setting_types().keys()
        context.default_map = {str(own[name].name): _default(file, name, own[name]) for name in names}
    return path


def _default(file: SettingsFile, name: str, flag: Any) -> Any:
    kind = flag.type_descriptor.annotation
    return file.value(name, kind if kind in (bool, int, float, Path) else str)


_SettingsFlag = Annotated[
    Path | None,
    Option(
        metavar="FILE",
        help="TOML with flags as keys. Flags overrule it; --no-FLAG turns a switch off.",
        callback=_read_settings,
        is_eager=True,
    ),
]
