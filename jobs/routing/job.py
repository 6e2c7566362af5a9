"""The requests that were read from a file and its settings, with their layouts."""

import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...files.lines.table import OrderLines
from ...files.notes import Notes
from ...files.request_files import GIVEN_LAYOUT
from ...files.settings import Settings
from ...schemas import Layout, Order, Pace, Pick, PickList, Request, Result
from ..runners import PreparedLayout

if TYPE_CHECKING:
    from ...solver import Floor


def work_of(request: Request) -> Sequence[PickList | Order]:
    """Return a request's pick lists or its orders, whichever it has."""
    return request.pick_lists or request.orders or ()


def picks_of(request: Request) -> dict[tuple[str, str], Pick]:
    """Return a request's picks, by their list or order and their id."""
    return {(each.id, pick.id): pick for each in work_of(request) for pick in each.picks}


@dataclass
class RoutingJob:
    """What a plan or a saving is made of. `reading.read_job` builds it."""

    items: list[Request | Result]  # A result stands for a request that could not be read.
    layout: PreparedLayout | None  # For the requests that give only a name.
    title: str
    settings: Settings
    notes: Notes
    lines: OrderLines | None = None  # Where the input is a table.
    registered: dict[str, PreparedLayout] = field(default_factory=dict)  # The service's, where there is no `layout`.
    today_layout: Layout | None = None  # Where the requests are on a changed floor.

    @property
    def requests(self) -> list[Request]:
        return [item for item in self.items if isinstance(item, Request)]

    def named_layout(self, request: Request) -> PreparedLayout | None:
        """Return the layout that a request names. None if it carries its own, or names an unknown one."""
        return self.layout or self.registered.get(request.layout) if isinstance(request.layout, str) else None

    def layout_of(self, request: Request) -> Layout | None:
        if named := self.named_layout(request):
            return named.layout
        return None if isinstance(request.layout, str) else request.layout

    def pace_of(self, request: Request) -> Pace | None:
        return request.pace or (layout.pace if (layout := self.layout_of(request)) else None)

    @functools.cached_property
    def today(self) -> "RoutingJob":
        """The job for routes on today's floor. Its requests come from `as_today`."""
        if self.today_layout is None:
            return self
        return RoutingJob([], PreparedLayout(self.today_layout), self.title, self.settings, self.notes, self.lines)

    def as_today(self, request: Request) -> Request:
        """Return the request moved to today's floor, if that is another, at the same pace."""
        return replace(request, layout=GIVEN_LAYOUT, pace=self.pace_of(request)) if self.today_layout else request

    def floor(self, request: Request) -> "Floor | None":
        """Return the request's floor, with its closures."""
        from ...solver import prepare
        from ...solver.facade import with_closures

        named = self.named_layout(request)
        floor = named.floor if named else None if isinstance(request.layout, str) else prepare(request.layout)
        return floor and with_closures(floor, request.closed)

    def drawn_floor(self, request: Request) -> "Floor | None":
        """Return the request's floor as it is drawn: with its closures, and its storeys side by side."""
        from ...solver.facade import with_storeys_apart

        floor = self.floor(request)
        return floor and with_storeys_apart(floor)

    @functools.cached_property
    def requests_of_wave(self) -> Counter[str]:
        """For a table's carts: how many requests begin with each wave."""
        waves = self.lines.waves if self.lines else {}
        return Counter(waves.get(request.orders[0].id, "") for request in self.requests if request.orders)

    def wave_of(self, request: Request, order: str) -> str:
        """Return the name of an order's wave. In a file of requests, each request is a wave."""
        return self.lines.waves.get(order, "") if self.lines else request.id

    def cell(self, pick: Pick, role: str) -> str:
        """Return what a pick's row has in a role's column; nothing in a file of requests."""
        return self.lines.cell(self.lines.sheet.rows[int(pick.id)], role) if self.lines else ""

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
