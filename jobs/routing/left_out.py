"""The lines that are on no route, or get less than they ask for."""

from collections.abc import Sequence
from typing import NamedTuple

from ...schemas import Pick, Request, Result
from ...schemas.errors import quoted
from .job import RoutingJob, picks_of


class LeftOut(NamedTuple):
    """A line that is on no route."""

    request: str
    owner: str  # Its list or order.
    pick: Pick
    reason: str
    is_fault: bool = True  # As opposed to a row that is no pick.


class ShortLine(NamedTuple):
    """A line that the stock cannot cover."""

    request: str
    owner: str  # Its list or order.
    pick: Pick
    missing: float
    place: str  # In a table.

    @property
    def reason(self) -> str:
        wanted = 1 if self.pick.quantity is None else self.pick.quantity
        return f"short: {self.missing:.15g} of {wanted:.15g} missing of {quoted(self.pick.sku or '')}"


def left_out(job: RoutingJob, results: Sequence[Result]) -> list[LeftOut]:
    """Every line that was rejected or is in a failed request, and every row that is no pick."""
    left = []
    for item, result in zip(job.items, results, strict=True):
        if not isinstance(item, Request) or not (result.error or result.rejected):
            continue
        picks = picks_of(item)
        if result.error:
            left += [LeftOut(item.id, owner, pick, result.error.message) for (owner, _), pick in picks.items()]
        for line in result.rejected:
            owner = line.pick_list or line.order or ""
            left.append(LeftOut(item.id, owner, picks.get((owner, line.id), Pick(line.id)), line.message))
    if job.lines:
        if results[0].error:
            left += [LeftOut("", "", Pick(line.id), line.message) for line in job.lines.rejected]
        left += [
            LeftOut("", "", Pick(str(row)), f"not a pick: {why}", is_fault=False)
            for row, why in job.lines.not_picks.items()
        ]
        left.sort(key=lambda each: int(each.pick.id))
    return left


def short_lines(job: RoutingJob, results: Sequence[Result]) -> list[ShortLine]:
    """The lines that get less than they ask for, with `short_picks`."""
    found = []
    for request, result in job.answered(results):
        picks = picks_of(request) if result.short else {}
        for line in result.short:
            owner = line.pick_list or line.order or ""
            place = job.lines.sheet.place(line.id) if job.lines else ""
            found.append(ShortLine(request.id, owner, picks[owner, line.id], line.quantity, place))
    return found
