"""A job: the requests that a routing command read from its file and flags, with their layouts."""

import functools
import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from ...files.crew.reading import read_crew
from ...files.floors.ends import with_ends
from ...files.floors.reading import read_layout
from ...files.lines.reading import read_lines
from ...files.lines.table import Lines
from ...files.notes import InputError
from ...files.request_files import holds_requests, read_requests
from ...files.settings import GIVEN_LAYOUT, Options
from ...files.text import read_bytes
from ...schemas import Layout, Pace, Request, Result
from ...schemas.codec import ENCODERS
from ...schemas.names import label
from .repeatable import work_for_a_wave
from .requests import requests_of, with_time_for_each_wave
from .today_floor import check_fit, read_today_layout

if TYPE_CHECKING:
    from ...solver import Floor
    from ...solver.facade import LocationIndex

_OF_THE_SEARCH = ("short_of_time", "engine_fault")  # Warnings that do not come from the table.


@dataclass
class Job:
    items: list[Request | Result]  # A result stands for a request that could not be read.
    layout: Layout | None  # For the requests that give only a name.
    lines: Lines | None = None  # Where the input is a table.
    registered: dict[str, Layout] = field(default_factory=dict)  # The service's layouts, where there is no `layout`.
    first_cart: int | None = None  # With it, the carts' numbers run on from one request to the next.
    today_layout: Layout | None = None  # Where the requests are on a changed floor.
    hourly_cost: float | None = None
    days_a_year: int | None = None
    date_order: str | None = None
    _floors: dict[str, "Floor"] = field(default_factory=dict)

    @property
    def requests(self) -> list[Request]:
        return [item for item in self.items if isinstance(item, Request)]

    def floor_named(self, name: str) -> "Floor | None":
        from ...solver import prepare

        if (layout := self.layout or self.registered.get(name)) is None:
            return None
        if name not in self._floors:
            self._floors[name] = prepare(layout)
        return self._floors[name]

    def layout_of(self, request: Request) -> Layout | None:
        if isinstance(request.layout, str):
            return self.layout or self.registered.get(request.layout)
        return request.layout

    def pace_of(self, request: Request) -> Pace | None:
        return request.pace or (layout.pace if (layout := self.layout_of(request)) else None)

    @functools.cached_property
    def today(self) -> "Job":
        """The job for routes on today's floor (--today-layout). Its requests come from `as_today`."""
        return Job([], self.today_layout, self.lines) if self.today_layout else self

    def as_today(self, request: Request) -> Request:
        """Return the request moved to the --today-layout floor, if there is one, at the same pace."""
        return replace(request, layout=GIVEN_LAYOUT, pace=self.pace_of(request)) if self.today_layout else request

    def floor(self, request: Request) -> "Floor | None":
        """Return the request's floor, with its closures."""
        from ...solver import prepare
        from ...solver.facade import with_closures

        floor = self.floor_named(request.layout) if isinstance(request.layout, str) else prepare(request.layout)
        return floor and with_closures(floor, request.closed)

    def drawn_floor(self, request: Request) -> "Floor | None":
        """Return the request's floor as it is drawn: with its closures, and its storeys side by side."""
        from ...solver.facade import with_storeys_apart

        floor = self.floor(request)
        return floor and with_storeys_apart(floor)

    def solve(self, request: Request) -> Result:
        from ...solver import solve

        floor = self.floor_named(request.layout) if isinstance(request.layout, str) else None
        return solve(request, floor)

    @functools.cached_property
    def requests_of_wave(self) -> Counter[str]:
        """For a table's carts: how many requests begin with each wave."""
        waves = self.lines.waves if self.lines else {}
        return Counter(waves.get(request.orders[0].id, "") for request in self.requests if request.orders)

    def warnings(self, results: Sequence[Result]) -> list[str]:
        """Return each warning once. A table's warnings cover the whole file, which one request may not show."""
        notices = [each for result in results for each in result.warnings]
        if self.lines:  # Doubts of its locations were found over the whole table.
            notices = self.lines.warnings + [each for each in notices if each.code in _OF_THE_SEARCH]
        return list(dict.fromkeys(each.message for each in notices))

    def answered(self, results: Sequence[Result]) -> Iterator[tuple[Request, Result]]:
        """Pair each request with its result, leaving out those that failed. The picks are where the routes go."""
        return ((self._after_moves(request, result), result) for request, result in self.as_asked(results))

    def _after_moves(self, request: Request, result: Result) -> Request:
        if not result.moves:
            return request
        from ...solver.facade import after_moves

        return after_moves(request, self.floor(request), result.moves)

    def as_asked(self, results: Sequence[Result]) -> Iterator[tuple[Request, Result]]:
        """Make the same pairs as `answered`, with the picks where they are before any move of `slotting`."""
        pairs = zip(self.items, results, strict=True)
        return ((item, result) for item, result in pairs if isinstance(item, Request) and not result.error)


def read_job(options: Options, layout: Layout | None = None, sent_as: Any = None) -> Job:
    """Read the file and flags into a job.

    `layout` takes the place of the file that --layout names. `sent_as` is whatever else changes the requests.
    """
    return _read(options, layout, sent_as, is_repeatable=options.asks_for_a_saving)


def read_job_to_submit(options: Options, layout: Layout | None, sent_as: Any) -> Job:
    """Read a job for the service.

    The service answers each id once, so a request must be the same with and without --report.
    """
    return _read(options, layout, sent_as, is_repeatable=False)


def _read(options: Options, layout: Layout | None, sent_as: Any, is_repeatable: bool) -> Job:
    options.check()
    content = read_bytes(options.file)
    job = Job([], layout or (read_layout(options.layout) if options.layout else None))
    job.first_cart = options.first_cart
    has_ends = options.start is not None or options.end is not None
    if has_ends and job.layout:
        job.layout = with_ends(job.layout, options.start, options.end)
    if holds_requests(options.file, content):
        if has_ends:
            raise InputError(f"--start and --end are for tables; the lists in {options.file} may each have their own")
        job.items = read_requests(options.file, content, job.layout is not None, options.encoding)
        for_tables = [
            f"--{flag}".replace("_", "-") for flag in ("stock", "start_time", "crew", "due") if getattr(options, flag)
        ]
        for flag in for_tables + [
            f"--column {role}" for role in options.flagged() if role in ("rank", "due", "released_at")
        ]:
            raise InputError(f"{flag} is for tables; requests have fields of their own for that")
        if options.id:
            raise InputError(f"--id is for tables; each request in {options.file} has an `id` of its own")
        if options.cart and any(request.pick_lists is not None for request in job.requests):
            raise InputError(f"{options.file}: the --cart flags batch `orders`, and this file has `pick_lists`")
    elif (floor := job.floor_named(GIVEN_LAYOUT)) is None:
        raise InputError(f"{options.file}: a table needs --layout. `pickroute layout init` writes one to fill in.")
    else:
        from ...solver.facade import locations_of

        options.closed = [_aisle_called(name, locations_of(floor)) for name in options.closed or ()]
        job.lines = read_lines(options, content, locations_of(floor))
        # The same file, sent in the same way, gets the same ids and so is answered once.
        way = [job.layout, options.column_flags(), options.overrides(), options.sheet, options.encoding, sent_as]
        way += options.wave_column or []
        stock = job.lines.stock.content if job.lines.stock else None
        way += filter(None, [stock, options.rank_order, options.pace_flags(), options.pickers, options.start_time])
        crew = read_crew(options.crew, options) if options.crew else []
        way += filter(None, [options.reading_flags(), crew and repr(crew)])
        name = options.id or f"{options.name}-{hashlib.sha256(content + ENCODERS['msgpack'](way)).hexdigest()[:8]}"
        job.items = [*requests_of(job.lines, name, options, crew)]
    for at, item in enumerate(job.items):
        if isinstance(item, Request):
            job.items[at] = options.applied_to(item, own.pace if (own := job.layout_of(item)) else None)
    if job.lines:
        for request in job.requests if is_repeatable and not (options.time_limit or options.work_limit) else ():
            request.work_limit = work_for_a_wave(request, job.lines.waves)
        job.items = [with_time_for_each_wave(job.lines, request) for request in job.requests]
    if options.split_orders and not any(request.cart for request in job.requests):
        raise InputError("--split-orders needs a limit on the carts, such as --cart-weight")
    if options.first_cart and not any(request.cart for request in job.requests):
        raise InputError("--first-cart needs a limit on the carts, such as --cart-orders")
    _prepare_the_saving(job, options)
    return job


def _prepare_the_saving(job: Job, options: Options) -> None:
    job.hourly_cost, job.days_a_year, job.date_order = options.hourly_cost, options.days_a_year, options.date_order
    if job.hourly_cost is not None and any(job.layout_of(each) and not job.pace_of(each) for each in job.requests):
        raise InputError("--hourly-cost needs --speed, or a `pace` in the layout")
    if options.today_layout:
        job.today_layout = read_today_layout(options.today_layout, options.start, options.end)
        check_fit(options.today_layout, job.today_layout, ((each, job.layout_of(each)) for each in job.requests))


def _aisle_called(name: str, places: "LocationIndex") -> str:
    """Find the layout's name for a --closed aisle. As in location codes, case and leading zeros do not count."""
    from ...solver.facade import Misplaced

    alike = [each for each in places.names if label(each) == label(name)]
    try:
        return places.names[places.lane(alike[0] if len(alike) == 1 else name)]
    except Misplaced as error:
        raise InputError(f"--closed: {error}") from None
