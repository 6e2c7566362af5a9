"""The flags that solve, run and submit share."""

import dataclasses
import functools
import inspect
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from msgspec.structs import asdict, replace
from typer import Argument, Context, Option

from ..schemas import Cart, Closure, Pace, Picker, Request
from ..schemas.errors import printable, quoted
from ..schemas.limits import MAX_PICKERS, MAX_TIME_LIMIT
from ..schemas.request import Algorithm
from .notes import InputError
from .settings_file import ColumnFlag, SettingsFlag, Standing

GIVEN_LAYOUT = "--layout"  # The layout's name in requests that leave it to the flag.
NO_COLUMN = "none"
LINES = "lines"  # The kind of table whose roles need no prefix in --column.

JsonFlag = Annotated[
    bool, Option("--json/--no-json", show_default=False, help="Print one JSON object a line, for programs.")
]
_ALGORITHMS = ", ".join(get_args(Algorithm))
_Alias = Annotated[str | None, Option(metavar="HEADER", hidden=True)]  # --ROLE-column, for --column ROLE=HEADER.
_TABLES = (LINES, "stock", "bins", "crew")


def chosen_columns(given: Sequence[str] | None, table: str) -> dict[str, str]:
    """The headers that --column names in one kind of table, by role."""
    return {role: str(_header(choices[-1])) for role, choices in _choices(given, table).items()}


def _choices(given: Sequence[str] | None, table: str) -> dict[str, list[str]]:
    """Group one table's ROLE=HEADER choices by role. Those from flags replace those from the settings."""
    by_role: dict[str, list[str]] = {}
    for choice in given or ():
        key = choice.partition("=")[0].strip().casefold()
        kind, _, role = key.rpartition(".")
        if not (role and _header(choice)):
            raise InputError(f"--column: {quoted(choice)} must be ROLE=HEADER, such as due=Cut-off or wave=none")
        if kind and kind not in _TABLES:
            raise InputError(f"--column: there is no table {quoted(kind)}, only {', '.join(_TABLES)}")
        if (kind or LINES) == table:
            earlier = [each for each in by_role.get(role, ()) if type(each) is type(choice)]
            if earlier and role != "wave" and _header(earlier[0]) != _header(choice):
                both = f"{quoted(_header(earlier[0]))} and {quoted(_header(choice))}"
                raise InputError(f"--column: {quoted(key)} is given twice, as {both}")
            by_role[role] = [*earlier, choice]
    return by_role


def _header(choice: str) -> str:
    return choice.partition("=")[2].strip()


def switch(name: str, help: str, panel: str | None = "Tables") -> Any:
    """Make an on/off flag, with a --no- form to overrule the settings."""
    return Option(f"{name}/--no-{name[2:]}", help=help, show_default=False, rich_help_panel=panel)


def _table_option(help: str, metavar: str) -> Any:
    return Option(help=help, metavar=metavar, rich_help_panel="Tables")


def _cart_option(what: str, least: float) -> Any:
    return Option(
        min=least, max=10**9, metavar="N", help=f"Batch onto carts, with this limit on {what}.", rich_help_panel="Carts"
    )


def _saving_option(help: str, metavar: str, **limits: Any) -> Any:
    return Option(help=help, metavar=metavar, rich_help_panel="Saving", **limits)


def _clock_option(help: str, metavar: str, least: float | None = None, most: float = 10**9) -> Any:
    return Option(help=help, metavar=metavar, min=least, max=None if least is None else most, rich_help_panel="Time")


def _crew_option(help: str, metavar: str, **limits: Any) -> Any:
    return Option(help=help, metavar=metavar, callback=_unless_overruled, rich_help_panel="Time", **limits)


def _unless_overruled(context: Context, value: Any) -> Any:
    """Drop --pickers or --crew from the settings when the other is on the command line.

    --pickers overrules a crew in the settings, and --crew a number of pickers. Flags are read before settings.
    """
    sources = {getattr(context.get_parameter_source(name), "name", None) for name in ("pickers", "crew")}
    return None if sources == {"COMMANDLINE", "DEFAULT_MAP"} else value


@dataclasses.dataclass
class Options:
    file: Annotated[
        Path,
        Argument(metavar="FILE", help="Order lines as CSV, TSV or Excel, or requests as JSON; - for standard input."),
    ]
    layout: Annotated[
        Path | None, Option(metavar="FILE", help="The layout file, for a table or for requests that only name one.")
    ] = None
    settings: SettingsFlag = None
    algorithm: Annotated[Algorithm | None, Option(metavar="NAME", help=f"One of {_ALGORITHMS}.")] = None
    include_path: Annotated[bool, switch("--include-path", "Add each walk's corner points.", None)] = False
    closed: Annotated[list[str] | None, Option(metavar="AISLE", help="An aisle that is closed; may be repeated.")] = (
        None
    )
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", min=0.001, max=MAX_TIME_LIMIT, help="The time for a search.")
    ] = None
    work_limit: Annotated[
        int | None, Option(metavar="N", min=1, max=10**9, help="Rounds for a search, in place of time.")
    ] = None
    seed: Annotated[int | None, Option(metavar="N", min=0, max=10**18, help="The random seed of a search.")] = None
    as_json: JsonFlag = False
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Write the rows in walking order: .csv, .tsv or .xlsx.")
    ] = None
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Write an HTML file with the saving, maps and pick sheets.")
    ] = None

    cart_orders: Annotated[int | None, _cart_option("orders", 1)] = None
    cart_lines: Annotated[int | None, _cart_option("lines", 1)] = None
    cart_weight: Annotated[float | None, _cart_option("weight", 1e-9)] = None
    cart_volume: Annotated[float | None, _cart_option("volume", 1e-9)] = None
    split_orders: Annotated[bool, switch("--split-orders", "Split an order that fits no cart, by line.", "Carts")] = (
        False
    )
    first_cart: Annotated[
        int | None, Option(min=1, max=10**9, metavar="N", help="The first cart's number.", rich_help_panel="Carts")
    ] = None

    speed: Annotated[float | None, _clock_option("The walk each second, in the layout's unit.", "LENGTH", 1e-6)] = None
    seconds_per_line: Annotated[float | None, _clock_option("The time for each pick.", "SECONDS", 0)] = None
    seconds_per_route: Annotated[float | None, _clock_option("The time to set out and hand over.", "SECONDS", 0)] = None
    pickers: Annotated[int | None, _crew_option("Plan for so many pickers.", "N", min=1, max=MAX_PICKERS)] = None
    crew: Annotated[Path | None, _crew_option("A table of pickers: name, from, until and breaks.", "FILE")] = None
    due: Annotated[str | None, _clock_option("One cut-off for all orders that have none.", "TIME")] = None
    due_column: _Alias = None
    start_time: Annotated[str | None, _clock_option("When the pickers begin, such as 06:30.", "TIME")] = None

    hourly_cost: Annotated[
        float | None, _saving_option("What a picker's hour costs, for the saving in money.", "N", min=0, max=10**9)
    ] = None
    days_a_year: Annotated[
        int | None, _saving_option("The days of picking in a year, for the money.", "N", min=1, max=366)
    ] = None
    today_layout: Annotated[
        Path | None, _saving_option("The floor as it is today, where --layout is a change to try.", "FILE")
    ] = None

    column: ColumnFlag = None
    location_column: _Alias = None
    order_column: _Alias = None
    sku_column: _Alias = None
    quantity_column: _Alias = None
    description_column: _Alias = None
    status_column: _Alias = None
    wave_column: Annotated[list[str] | None, Option(metavar="HEADER", hidden=True)] = None
    list_column: _Alias = None
    action_column: _Alias = None
    weight_column: _Alias = None
    volume_column: _Alias = None
    priority_column: _Alias = None
    rank_column: _Alias = None
    rank_order: Annotated[str | None, _table_option("A rank column's words, such as heavy,normal,frozen.", "WORDS")] = (
        None
    )
    rank_descending: Annotated[bool, switch("--rank-descending", "Pick higher ranks first, as for weights.")] = False
    date_order: Annotated[Literal["dmy", "mdy"] | None, _table_option("How to read 04/03/2027.", "dmy|mdy")] = None
    stock: Annotated[Path | None, _table_option("Bins, items and quantities, for lines with no bin.", "FILE")] = None
    stock_sheet: Annotated[str | None, _table_option("The stock's sheet in its workbook.", "NAME")] = None
    restock: Annotated[bool, switch("--restock", "Each wave starts from the full stock, for past days.")] = False
    short_picks: Annotated[bool, switch("--short-picks", "Where stock is short, pick what there is.")] = False
    start: Annotated[str | None, _table_option("Start here: a location, AISLE:front, AISLE:back or X,Y.", "PLACE")] = (
        None
    )
    end: Annotated[str | None, _table_option("End here, as at a packing bench.", "PLACE")] = None
    sheet: Annotated[str | None, _table_option("The workbook's sheet.", "NAME")] = None
    encoding: Annotated[str | None, _table_option("The text's encoding, such as cp1250.", "NAME")] = None
    id: Annotated[str | None, _table_option("The request's id; by default the file's name and a digest.", "ID")] = None

    def __post_init__(self) -> None:
        """Make --column and its aliases say the same."""
        aliases = {name.removesuffix("_column"): name for name in vars(self) if name.endswith("_column")}
        self.column = list(self.column or ())
        for role, name in aliases.items():
            given = getattr(self, name) or []
            self.column += [f"{role}={header}" for header in ([given] if isinstance(given, str) else given)]
        for role, choices in _choices(self.column, LINES).items():
            if role in aliases:
                headers = list(dict.fromkeys(map(_header, choices)))
                setattr(self, aliases[role], headers if role == "wave" else headers[0])

    def chosen(self, table: str = LINES) -> dict[str, str]:
        """The headers that the user named in one kind of table, by role. `wave_column` has all of the waves'."""
        return chosen_columns(self.column, table)

    def flagged(self, table: str = LINES) -> list[str]:
        """The roles that have a column by a flag of this very command, and not by the settings."""
        last = {role: choices[-1] for role, choices in _choices(self.column, table).items()}
        return [role for role, each in last.items() if not isinstance(each, Standing) and _header(each) != NO_COLUMN]

    @property
    def name(self) -> str:
        return "input" if str(self.file) == "-" else printable(self.file.stem, 100)

    @property
    def has_pickers(self) -> bool:
        return bool(self.pickers or self.crew)

    @property
    def asks_for_a_saving(self) -> bool:
        return bool(self.report or self.today_layout) or self.hourly_cost is not None

    @property
    def cart(self) -> Cart | None:
        limits = self.cart_orders, self.cart_lines, self.cart_weight, self.cart_volume
        return Cart(*limits, self.split_orders, self.first_cart or 1) if any(limits) else None

    def overrides(self) -> dict[str, Any]:
        """The request fields that flags set."""
        given = {name: getattr(self, name) for name in ("algorithm", "time_limit", "work_limit", "seed", "cart")}
        given["include_path"] = self.include_path or None
        given["short_picks"] = self.short_picks or None
        given["closed"] = [Closure(aisle) for aisle in self.closed] if self.closed else None
        return {field: value for field, value in given.items() if value is not None}

    def applied_to(self, request: Request, site_pace: Pace | None) -> Request:
        """Return the request with the flags applied.

        Flags add to a request's closures and cart limits, so that none is lifted unasked.
        """
        changes = self.overrides()
        if self.closed:
            changes["closed"] = [*request.closed, *changes["closed"]]
        if self.cart and request.cart:
            changes["cart"] = replace(request.cart, **{name: most for name, most in asdict(self.cart).items() if most})
        if request.cart:
            changes["cart"] = replace(
                changes.get("cart", request.cart),
                split_orders=self.split_orders or request.cart.split_orders,
                first_number=self.first_cart or request.cart.first_number,
            )
        if given := self.pace_flags():
            pace = request.pace or site_pace
            if pace is None and self.speed is None:
                raise InputError("a pace needs --speed, or a `pace` in the layout")
            changes["pace"] = replace(pace or Pace(1), **given)
        if self.has_pickers and not (changes.get("pace") or request.pace or site_pace):
            raise InputError(f"{'--crew' if self.crew else '--pickers'} needs --speed, or a `pace` in the layout")
        if self.pickers:
            begins = min((each.available_at for each in request.pickers or ()), default=0)
            changes["pickers"] = [Picker(f"picker-{number}", begins) for number in range(1, self.pickers + 1)]
        return replace(request, **changes)

    def pace_flags(self) -> dict[str, float]:
        return {name: value for name in Pace.__struct_fields__ if (value := getattr(self, name)) is not None}

    def column_flags(self) -> dict[str, str]:
        """Return the chosen headers by role, in a fixed order. Waves may have several columns, and are left out."""
        given = {name: value for name, value in vars(self).items() if value and isinstance(value, str)}
        aliased = {name.removesuffix("_column"): value for name, value in given.items() if name.endswith("_column")}
        return aliased | {role: header for role, header in sorted(self.chosen().items()) if role != "wave"}

    def reading_flags(self) -> dict[str, Any]:
        """The further flags that change how tables are read, where they are given."""
        given = {name: getattr(self, name) for name in ("stock_sheet", "restock", "rank_descending", "date_order")}
        given |= {"due": self.due, "crew_columns": sorted(self.chosen("crew").items()) if self.crew else None}
        given["stock_columns"] = sorted(self.chosen("stock").items()) if self.stock else None
        return {name: value for name, value in given.items() if value}

    def check(self) -> None:
        """Refuse bad or conflicting flags before any work is done, and create the folders for --out and --report."""
        for name, value in vars(self).items():
            if isinstance(value, float) and math.isnan(value):
                raise InputError(f"--{name.replace('_', '-')}: a number is needed")
        if self.id is not None and not 0 < len(self.id) <= 240:
            raise InputError("--id: 1 to 240 characters are needed, which leaves room for a number after it")
        if self.out and self.out.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
            raise InputError(f"--out: {self.out} must end in .csv, .tsv or .xlsx")
        if self.pickers and self.crew:
            raise InputError("--crew names the pickers, so --pickers cannot be given too")
        has_rank = self.rank_column not in (None, NO_COLUMN)
        for flag, is_given, needed, is_there in (
            (
                "--column due",
                "due" in self.flagged(),
                "--pickers or --stock, or --crew",
                self.has_pickers or self.stock,
            ),
            ("--column released_at", "released_at" in self.flagged(), "--pickers or --crew", self.has_pickers),
            ("--due", self.due, "--pickers or --crew", self.has_pickers),
            ("--column crew.ROLE", self.flagged("crew"), "--crew", self.crew),
            ("--start-time", self.start_time not in (None, NO_COLUMN), "--pickers or --crew", self.has_pickers),
            ("--rank-order", self.rank_order not in (None, NO_COLUMN), "--column rank=HEADER", self.rank_column),
            ("--rank-descending", self.rank_descending, "--column rank=HEADER", has_rank),
            ("--column stock.ROLE", self.flagged("stock"), "--stock", self.stock),
            ("--stock-sheet", self.stock_sheet, "--stock", self.stock),
            ("--restock", self.restock, "--stock", self.stock),
            ("--days-a-year", self.days_a_year, "--hourly-cost", self.hourly_cost is not None),
        ):
            if is_given and not is_there:
                raise InputError(f"{flag} needs {needed}")
        inputs = self.file, self.layout, self.today_layout, self.stock, self.crew, self.settings
        taken = [path.resolve() for path in inputs if path]
        for flag, path in (("--out", self.out), ("--report", self.report)):
            if path and path.resolve() in taken:
                raise InputError(f"{flag}: {path} is one of this command's other files, and would be overwritten")
            if path:
                path.parent.mkdir(parents=True, exist_ok=True)
                taken.append(path.resolve())


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Options` in place of a command's first parameter."""
    shared = inspect.signature(Options).parameters
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        command(Options(**{name: values.pop(name) for name in shared}), **values)

    parameters = [*shared.values(), *own]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
