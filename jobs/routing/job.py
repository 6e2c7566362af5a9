"""A job: the requests that a routing command read from its file and flags, with their layouts."""

import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...files.lines.table import Lines
from ...files.notes import Notes
from ...files.request_files import GIVEN_LAYOUT
from ...files.settings import Settings
from ...schemas import Layout, Pace, Request, Result
from ..runners import PreparedLayout, Runner

if TYPE_CHECKING:
    from ...solver import Floor

_OF_THE_SEARCH = ("short_of_time", "engine_fault")  # Warnings that do not come from the table.


@dataclass
class Job:
    items: list[Request | Result]  # A result stands for a request that could not be read.
    layout: PreparedLayout | None  # For the requests that give only a name.
    title: str
    settings: Settings
    notes: Notes
    lines: Lines | None = None  # Where the input is a table.
    registered: dict[str, PreparedLayout] = field(
        default_factory=dict
    )  # The service's layouts, where there is no `layout`.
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
    def today(self) -> "Job":
        """The job for routes on today's floor (--today-layout). Its requests come from `as_today`."""
        if self.today_layout is None:
            return self
        return Job([], PreparedLayout(self.today_layout), self.title, self.settings, self.notes, self.lines)

    def as_today(self, request: Request) -> Request:
        """Return the request moved to the --today-layout floor, if there is one, at the same pace."""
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

    def solve(self, request: Request) -> Result:
        return Runner().solve(request, self.named_layout(request))

    @functools.cached_property
    def requests_of_wave(self) -> Counter[str]:
        """For a table's carts: how many requests begin with each wave."""
        waves = self.lines.waves if self.lines else {}
        return Counter(waves.get(request.orders[0].id, "") for request in self.requests if request.orders)

    def warnings(self, results: Sequence[Result]) -> list[str]:
        """Return each warning once. A table's warnings cover the whole file, which one request may not show."""
        notices = [each for result in results for each in result.warnings]
        if self.lines:  # Doubts of its locations were found over the whole table.
            notices = [each for each in notices if each.code in _OF_THE_SEARCH]
        of_the_files = [str(each).removesuffix(".") for each in self.notes.warnings]
        return list(dict.fromkeys([*of_the_files, *(each.message for each in notices)]))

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
