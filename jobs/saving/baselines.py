"""The saving: our routes against what the site most likely does today, and against other ways."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec.structs import replace

from ...files.headers.matching import flag
from ...files.headers.names import roles_of
from ...files.notes import InputError
from ...reports.plan.moves import on_moves
from ...schemas import PickList, Request, Result
from ...schemas.errors import printable
from ..routing.job import Job
from ..routing.outcomes import walks_of, wave_of
from ..walks import AS_LISTED, IN_BIN_ORDER, bin_order, saved
from . import trips
from .retracing import solved_as_lists
from .trips import Trips
from .usual_bins import at_usual_bins

_BEST_ROUTED = "best routed"
_RULES = {"S-shape": "s_shape", "return": "return", "midpoint": "midpoint", "largest gap": "largest_gap"}
_ALGORITHMS = {IN_BIN_ORDER: "as_listed", AS_LISTED: "as_listed", _BEST_ROUTED: "auto", **_RULES}
_ARRIVAL, _SINGLY = "carts in arrival order", "one order at a time"

Answered = Sequence[tuple[Request, Result]]


class Trip(NamedTuple):
    """One walk, with its picks in walking order."""

    job: Job  # For its floor.
    request: Request
    pick_list: PickList
    distance: float


class Baseline(NamedTuple):
    """One way of picking, with its distance by wave."""

    name: str
    by_wave: dict[str, float]
    seconds: float = 0  # Where there is a pace.
    trips: Sequence[Trip] = ()  # Left out for a routing rule, which is never today's way.

    @property
    def label(self) -> str:
        return self.name[0].upper() + self.name[1:]

    @property
    def distance(self) -> float:
        return math.fsum(self.by_wave.values())


class Share(NamedTuple):
    """The part of the saving that has one cause."""

    cause: str
    distance: float
    seconds: float

    @classmethod
    def between(cls, cause: str, before: Baseline, after: Baseline) -> "Share":
        return cls(cause, before.distance - after.distance, before.seconds - after.seconds)


@dataclass
class Comparison:
    """Our routes beside today's way of picking and the other baselines."""

    ours: Baseline
    unit: str
    today: Baseline | None = None
    regrouped: Baseline | None = None  # Today's trips on the shortest routes, where ours are other trips.
    others: list[Baseline] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    has_stock: bool = False
    has_moves: bool = False
    has_pace: bool = False
    is_regrouped: bool = False  # Whether our trips are other than today's.
    most_orders_today: int | None = None  # On a trip, where the file has its own trips.
    shares: list[Share] = field(default_factory=list)  # They add up to the saving. Empty where it is all ours.
    on_new_floor: Baseline | None = None  # Today's trips, where `today` is on another floor.

    @property
    def baselines(self) -> list[Baseline]:
        return [each for each in (self.today, self.on_new_floor, self.regrouped, *self.others) if each]

    def length(self, distance: float) -> str:
        return f"{distance:,.1f} {self.unit}".rstrip()

    @property
    def headline(self) -> str | None:
        return f"{self._change(self.today)} {self.today.name}" if self.today else None

    @property
    def from_grouping(self) -> str | None:
        """State the saving against today's trips best routed: all that a site with well-sorted lists would gain."""
        if self.regrouped is None:
            return None
        causes = ["the bins"] * self.has_stock + ["the moves"] * self.has_moves
        cause = " and ".join(["the grouping", *causes]) if causes else "the grouping alone"
        return f"From {cause}: {self._change(self.regrouped).lower()} {self.regrouped.name}."

    def _change(self, baseline: Baseline) -> str:
        share = saved(self.ours.distance, baseline.distance)
        if abs(share) < 5e-4:
            return "Nothing saved against"
        return f"{abs(share):.1%} {'less' if share > 0 else 'more'} walking than"


def _with_routes(pairs: Iterable[tuple[Request, Result]]) -> Answered:
    return [(request, result) for request, result in pairs if any(route.sequence for route in result.routes)]


def compare(job: Job, results: Sequence[Result]) -> Comparison:
    """Set our routes against the other ways, which take the picks from where they are before any move."""
    answered = _with_routes(job.as_asked(results))
    comparison = Comparison(
        Baseline("pickroute", _ours(job, answered), math.fsum(result.duration or 0 for _, result in answered)),
        _unit(job, answered),
    )
    if not answered:
        return comparison
    comparison.has_pace = all(result.duration is not None for _, result in answered)
    comparison.has_moves = any(result.moves for _, result in answered)
    alone = [trips.singly(job, *pair) for pair in answered]
    batched = any(result.batching for _, result in answered)
    if job.lines and job.lines.own_trips:
        own, most_orders = trips.own_trips(job, alone)
        kind = "carts" if "cart" in roles_of(job.lines.header("list")) else "pick lists"
        _set_today(comparison, job, f"the file's own {kind}", [own], regrouped=True)
        comparison.remarks += _on_cart_sizes(job, answered, most_orders)
        comparison.most_orders_today = most_orders
    if batched:
        _add_arrival_order(comparison, job, answered)
        comparison.others += _walked(job, _SINGLY, alone, [_BEST_ROUTED])
    elif comparison.baselines:
        comparison.others += _walked(job, _name_of_lists(job), alone, [IN_BIN_ORDER, AS_LISTED])
    else:
        _set_today(comparison, job, _name_of_lists(job), alone, regrouped=False)
        comparison.others += _walked(job, _name_of_lists(job), alone, [*_RULES])
    _share_out(comparison, job, answered)
    comparison.remarks += _on_time(comparison) + _on_ranks(comparison, job, _with_routes(job.answered(results)))
    comparison.remarks[:0] = on_moves(results, comparison.length)
    if any(take.stock is not None for _, result in answered for route in result.routes for take in route.takes or ()):
        comparison.has_stock = True
        comparison.remarks.append(
            "The other ways use the bins nearest the depot, and keep each line in one bin if that is shorter."
        )
    return comparison


def _share_out(comparison: Comparison, job: Job, answered: Answered) -> None:
    """Split the saving by cause.

    The floor is credited first and then larger carts, so that we get only what the site could not have without us.
    """
    if comparison.today is None:
        return
    shares, without_us = [], comparison.on_new_floor or comparison.today
    if comparison.on_new_floor:
        shares.append(Share.between("the new floor", comparison.today, without_us))
    if comparison.most_orders_today and _most_orders(answered) > comparison.most_orders_today:
        larger = min([without_us, *_on_larger_carts(job, answered)], key=lambda each: each.distance)
        shares.append(Share.between("larger carts", without_us, larger))
        without_us = larger
    if shares:
        comparison.shares = [*shares, Share.between("pickroute", without_us, comparison.ours)]


def _on_larger_carts(job: Job, answered: Answered) -> list[Baseline]:
    """Our carts, filled with no search: in the order of the file, and in the order of today's trips."""
    own_trips = job.lines.own_trips if job.lines else {}
    turn_of = {trip: turn for turn, trip in enumerate(dict.fromkeys([*own_trips.values(), ()]))}
    by_trip = [
        (
            replace(request, orders=sorted(request.orders, key=lambda x: turn_of[own_trips.get(x.picks[0].id, ())])),
            result,
        )
        for request, result in answered
        if request.orders
    ]
    fillings = [answered] if by_trip == list(answered) else [answered, by_trip]
    carts = [[trips.in_arrival_order(job, *pair) for pair in filling] for filling in fillings]
    return [
        way for each in carts for way in _usual(job, _ARRIVAL, each) or _walked(job, _ARRIVAL, each, [_BEST_ROUTED])
    ]


def _on_time(comparison: Comparison) -> list[str]:
    if not (comparison.today and comparison.has_pace):
        return []
    ours, theirs = comparison.ours.seconds / 3600, comparison.today.seconds / 3600
    change = f"{abs(theirs - ours):,.2f} hours {'saved' if theirs >= ours - 0.005 else 'more'}"
    return [f"Picking takes {ours:,.2f} hours against {theirs:,.2f}: {change}."]


def _on_ranks(comparison: Comparison, job: Job, answered: Answered) -> list[str]:
    """Return a remark on the distance that ranks add to the same picks on the same routes."""
    added = []
    for request, result in answered:
        if any(pick.rank for each in request.pick_lists or request.orders or () for pick in each.picks):
            lists = [
                replace(
                    walk.pick_list, picks=[replace(pick, id=str(step), rank=0) for step, pick in enumerate(walk.picks)]
                )
                for walk in walks_of(job, request, result)
            ]
            free = solved_as_lists(job, request, lists, "auto").routes
            added += [max(ours.distance - each.distance, 0) for ours, each in zip(result.routes, free, strict=False)]
    if not added:
        return []
    cost, total = math.fsum(added), comparison.ours.distance
    return [f"Keeping the ranks costs {comparison.length(cost)} of our {comparison.length(total)}. All ways keep them."]


def _ours(job: Job, answered: Answered) -> dict[str, float]:
    by_wave: dict[str, float] = defaultdict(float)
    for request, result in answered:
        for route in result.routes:
            by_wave[wave_of(job, request, route.orders[0] if route.orders else route.id)] += route.distance
    return by_wave


def _unit(job: Job, answered: Answered) -> str:
    layouts = [job.layout_of(request) for request, _ in answered]
    units = {layout.unit if layout else None for layout in layouts}
    return printable(units.pop() or "") if len(units) == 1 else ""


def _name_of_lists(job: Job) -> str:
    if job.lines is None:
        return "the same lists"
    roles = roles_of(job.lines.header("order"))
    if "cart" in roles or "list" in roles:
        return f"the file's own {'carts' if 'cart' in roles else 'pick lists'}"
    return _SINGLY if "order" in job.lines.columns else "the same list"


def _set_today(comparison: Comparison, job: Job, name: str, todays: Sequence[Trips], regrouped: bool) -> None:
    """Make these trips the baseline for today, in the shorter of bin order and as listed."""
    usual = _usual(job, name, todays)
    best = _walked(job, name, todays, [_BEST_ROUTED]) if regrouped or (job.today_layout and not usual) else []
    # One-way aisles may allow neither of the usual orders.
    comparison.today = next(iter(usual or best), None)
    comparison.regrouped = best[0] if best and usual else None
    comparison.others += usual[1:]
    comparison.is_regrouped = regrouped
    if job.today_layout and comparison.today:
        _move_to_todays_floor(comparison, job, name, todays, is_walked_as_usual=bool(usual))


def _move_to_todays_floor(
    comparison: Comparison, job: Job, name: str, todays: Sequence[Trips], is_walked_as_usual: bool
) -> None:
    """Measure today's baseline on the --today-layout floor.

    Both floors get the same trips, routed alike: in bin order or as listed, if both floors allow one of these.
    """
    moved = [part._replace(request=job.as_today(part.request)) for part in todays]
    before, after = _usual(job.today, name, moved) if is_walked_as_usual else [], comparison.today
    if not before:
        before = _walked(job.today, name, moved, [_BEST_ROUTED])
        after = next(iter(_walked(job, name, todays, [_BEST_ROUTED])), None)
    if not (before and after):
        raise InputError(f"--today-layout: the trips cannot be walked on today's floor{_first_fault(job.today, moved)}")
    comparison.today = before[0]._replace(name=f"{before[0].name}, on today's floor")
    comparison.on_new_floor = after._replace(name=f"{after.name}, on the new floor")
    comparison.remarks.append("Only the first way of picking is on today's floor. All others are on the new one.")


def _first_fault(job: Job, parts: Sequence[Trips]) -> str:
    for request, lists, _ in parts:
        result = solved_as_lists(job, request, lists, "auto", stock=request.stock)
        if fault := result.error or next(iter(result.rejected), None):
            return f": {fault.message}"
    return ""


def _usual(job: Job, name: str, parts: Sequence[Trips]) -> list[Baseline]:
    """Measure the trips in bin order and as listed, where the floor allows it. The shorter comes first."""
    return sorted(_walked(job, name, parts, [IN_BIN_ORDER, AS_LISTED]), key=lambda each: round(each.distance, 6))


def _add_arrival_order(comparison: Comparison, job: Job, answered: Answered) -> None:
    carts = [trips.in_arrival_order(job, *pair) for pair in answered]
    if comparison.today:
        comparison.others += _walked(job, _ARRIVAL, carts, [_BEST_ROUTED])
    else:
        _set_today(comparison, job, _ARRIVAL, carts, regrouped=True)


def _most_orders(answered: Answered) -> int:
    return max(len(route.orders or [route.id]) for _, result in answered for route in result.routes)


def _on_cart_sizes(job: Job, answered: Answered, theirs: int) -> list[str]:
    ours = _most_orders(answered)
    if ours > theirs:
        return [f"Our carts take up to {ours:,} orders and the file's {theirs:,}: that makes part of the saving."]
    if ours == 1 < theirs and job.lines:
        cure = f"Give --cart-orders {theirs}, or {flag('order', job.lines.header('list'))}"
        return [f"The file has up to {theirs:,} orders on a trip, and we walk each alone. {cure}."]
    return []


def _walked(job: Job, name: str, parts: Sequence[Trips], ways: Sequence[str]) -> list[Baseline]:
    """Return a baseline for each of the ways of routing that the floor allows."""
    distances = {way: _distances(job, parts, way) for way in ways}
    names = {way: f"{name}, walked {way}" if way in (IN_BIN_ORDER, AS_LISTED) else f"{name}, {way}" for way in ways}
    return [Baseline(names[way], *found) for way, found in distances.items() if found]


def _distances(job: Job, parts: Sequence[Trips], way: str) -> tuple[dict[str, float], float, list[Trip]] | None:
    """Route the trips in one way. None if the floor does not allow it.

    Return the distance by wave, the total seconds, and the trips unless they follow a routing rule.
    """
    by_wave: dict[str, float] = defaultdict(float)
    seconds, walks = 0.0, list[Trip]()
    for request, lists, waves in parts:
        placed = at_usual_bins(job, request, lists) if request.stock else [lists]
        if way == IN_BIN_ORDER:
            placed = [[replace(each, picks=sorted(each.picks, key=bin_order)) for each in own] for own in placed]
        walked = [(own, solved_as_lists(job, request, own, _ALGORITHMS[way])) for own in placed]
        if not (walked := [(own, each) for own, each in walked if not (each.error or each.rejected)]):
            return None
        chosen, result = min(walked, key=lambda each: each[1].distance)
        if way not in _RULES:
            walks += [
                Trip(job, request, _in_walking_order(each, route.sequence), route.distance)
                for each, route in zip(chosen, result.routes, strict=True)
            ]
        seconds += result.duration or 0
        for route, shares in zip(result.routes, waves, strict=True):
            for wave, share in shares.items():
                by_wave[wave] += share * route.distance
    return (by_wave, seconds, walks) if by_wave else None


def _in_walking_order(listed: PickList, sequence: Sequence[str]) -> PickList:
    by_id = {pick.id: pick for pick in listed.picks}
    return replace(listed, picks=[by_id[name] for name in sequence])
