"""What a routing command was asked to do, and how its results relate to that."""

import functools
import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from msgspec.structs import replace

from ...schemas import Layout, Pick, PickList, Request, Result, Route
from ...schemas.codec import ENCODERS
from ...schemas.names import label
from ..layouts.ends import with_ends
from ..layouts.files import read_layout
from ..options import GIVEN_LAYOUT, Options
from ..tables.lines import Lines
from ..tables.reading import read_lines
from ..tables.requests import requests_of
from ..terminal import InputError
from ..text import read_bytes
from .request_files import holds_requests, read_requests

if TYPE_CHECKING:
    from ...solver import Floor
    from ...solver.facade import LocationIndex


class LeftOut(NamedTuple):
    """A line that is on no route."""

    request: str
    owner: str  # Its list or order.
    pick: Pick
    reason: str
    is_fault: bool = True  # As opposed to a row that is no pick.


class Walk(NamedTuple):
    """A route, with what was asked for."""

    name: str
    route: Route
    pick_list: PickList  # For its start and end.
    picks: list[Pick]  # In walking order.
    orders: list[str]  # For each of those; empty where this is no cart.
    as_listed: list[int]  # The same picks by their index, in the order of the request.


def as_taken(request: Request, route: Route, picks: list[Pick]) -> list[Pick]:
    """A route's steps. One that is served from stock has the place of its bin, and the quantity that it takes."""
    for step, take in enumerate(route.takes or ()):
        if take.stock is not None and request.stock:
            held = request.stock[take.stock]
            picks[step] = replace(
                picks[step], aisle=held.aisle, y=held.y, location=held.location, quantity=take.quantity
            )
    return picks


@dataclass
class Job:
    items: list[Request | Result]  # A result stands for a request that could not be read.
    layout: Layout | None  # For the requests that give only a name.
    lines: Lines | None = None  # Where the input is a table.
    registered: dict[str, Layout] = field(default_factory=dict)  # The service's layouts, where there is no `layout`.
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

    def floor(self, request: Request) -> "Floor | None":
        """As the request finds it, closures included."""
        from ...solver import prepare
        from ...solver.facade import with_closures

        floor = self.floor_named(request.layout) if isinstance(request.layout, str) else prepare(request.layout)
        return floor and with_closures(floor, request.closed)

    def drawn_floor(self, request: Request) -> "Floor | None":
        """The same, with its storeys side by side."""
        from ...solver.facade import with_storeys_apart

        floor = self.floor(request)
        return floor and with_storeys_apart(floor)

    def solve(self, request: Request) -> Result:
        from ...solver import solve

        floor = self.floor_named(request.layout) if isinstance(request.layout, str) else None
        return solve(request, floor)

    def completed(self, results: Iterator[Result]) -> Iterator[Result]:
        """A table's results name each rejected row. The first also gets the rows that never became picks."""
        for index, result in enumerate(results):
            if self.lines and not result.error:
                unsent = self.lines.rejected if index == 0 else []
                result.rejected += (
                    [replace(x, pick_list=None, order=x.pick_list) for x in unsent] if result.batching else unsent
                )
                result.rejected.sort(key=lambda line: int(line.id))
                place = self.lines.sheet.place
                result.rejected = [
                    replace(each, message=f"{place(each.id)}: {each.message}") for each in result.rejected
                ]
                result.status = "partial" if result.rejected else "ok"
            yield result

    def warnings(self, results: Sequence[Result]) -> list[str]:
        """A table's are of the whole file, which one request may not show."""
        notices = [each for result in results for each in result.warnings]
        if self.lines:  # Doubts of its locations were found over the whole table.
            notices = self.lines.warnings + [each for each in notices if each.code == "short_of_time"]
        return list(dict.fromkeys(each.message for each in notices))

    def answered(self, results: Sequence[Result]) -> Iterator[tuple[Request, Result]]:
        pairs = zip(self.items, results, strict=True)
        return ((item, result) for item, result in pairs if isinstance(item, Request) and not result.error)

    def walks(self, request: Request, result: Result) -> Iterator[Walk]:
        # A table's orders have names of their own, whatever request they are in.
        wave = self.wave_names.get(request.id, request.id)
        prefix = f"{wave} / " if len(self.items) > 1 and (request.cart or not self.lines) else ""
        orders = {order.id: order for order in request.orders or ()}
        for number, route in enumerate(result.routes):
            if request.pick_lists is not None:
                listed, names = request.pick_lists[number], [""] * len(route.sequence)
                lines = [("", pick) for pick in listed.picks]
            else:
                on_cart = route.orders or []
                listed, names = PickList(route.id, []), [on_cart[tote - 1] for tote in route.sequence_totes or ()]
                lines = [(name, pick) for name in on_cart for pick in orders[name].picks]
            line_of = {(name, pick.id): at for at, (name, pick) in enumerate(lines)}
            turns = [line_of[step] for step in zip(names, route.sequence, strict=True)]
            picks = as_taken(request, route, [lines[at][1] for at in turns])
            yield Walk(prefix + route.id, route, listed, picks, names, sorted(range(len(turns)), key=turns.__getitem__))

    @functools.cached_property
    def wave_names(self) -> dict[str, str]:
        """For each request that is a whole wave of a table."""
        waves = self.lines.waves if self.lines else {}
        whole = {each.id: each.orders or (each.pickers and each.pick_lists) for each in self.requests if waves}
        names = {request: waves[items[0].id] for request, items in whole.items() if items}
        uses = Counter(names.values())
        return {request: wave for request, wave in names.items() if uses[wave] == 1}

    def left_out(self, results: Sequence[Result]) -> list[LeftOut]:
        left = []
        for item, result in zip(self.items, results, strict=True):
            if not isinstance(item, Request) or not (result.error or result.rejected):
                continue
            picks = {(each.id, pick.id): pick for each in item.pick_lists or item.orders or () for pick in each.picks}
            if result.error:
                left += [LeftOut(item.id, owner, pick, result.error.message) for (owner, _), pick in picks.items()]
            for line in result.rejected:
                owner = line.pick_list or line.order or ""
                left.append(LeftOut(item.id, owner, picks.get((owner, line.id), Pick(line.id)), line.message))
        if self.lines:
            if results[0].error:
                left += [LeftOut("", "", Pick(line.id), line.message) for line in self.lines.rejected]
            left += [
                LeftOut("", "", Pick(str(row)), f"not a pick: {why}", is_fault=False)
                for row, why in self.lines.not_picks.items()
            ]
            left.sort(key=lambda each: int(each.pick.id))
        return left


def read_job(options: Options, layout: Layout | None = None, sent_as: Any = None) -> Job:
    """`layout` takes the place of the file that --layout names. `sent_as` is whatever else changes the requests."""
    options.check()
    content = read_bytes(options.file)
    job = Job([], layout or (read_layout(options.layout) if options.layout else None))
    has_ends = options.start is not None or options.end is not None
    if has_ends and job.layout:
        job.layout = with_ends(job.layout, options.start, options.end)
    if holds_requests(options.file, content):
        if has_ends:
            raise InputError(f"--start and --end are for tables; the lists in {options.file} may each have their own")
        job.items = read_requests(options.file, content, job.layout is not None, options.encoding)
        for_tables = [f"--{flag}".replace("_", "-") for flag in ("stock", "start_time") if getattr(options, flag)]
        for flag in for_tables + [f"--column {role}" for role in options.flagged() if role in ("rank", "due")]:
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
        way += filter(None, [options.reading_flags()])
        name = options.id or f"{options.name}-{hashlib.sha256(content + ENCODERS['msgpack'](way)).hexdigest()[:8]}"
        job.items = [*requests_of(job.lines, name, options)]
    for at, item in enumerate(job.items):
        if isinstance(item, Request):
            job.items[at] = options.applied_to(item, own.pace if (own := job.layout_of(item)) else None)
    if options.split_orders and not any(request.cart for request in job.requests):
        raise InputError("--split-orders needs a limit on the carts, such as --cart-weight")
    return job


def _aisle_called(name: str, places: "LocationIndex") -> str:
    """As in location codes, letter case and leading zeros do not count."""
    from ...solver.facade import Misplaced

    alike = [each for each in places.names if label(each) == label(name)]
    try:
        return places.names[places.lane(alike[0] if len(alike) == 1 else name)]
    except Misplaced as error:
        raise InputError(f"--closed: {error}") from None
