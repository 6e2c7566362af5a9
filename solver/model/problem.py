"""What a request asks, as arrays that no search changes. A pick list is an order that rides alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...schemas import Order, Pace, Pick, PickList
from ..engines import RULES
from ..floors.floor import Floor
from ..jit import Flags, Floats, Ints, Records
from ..wave import Wave, bounds_of, runs_from
from .packing import fewest_by_load
from .stock import OWN_PLACE, Supply, Takes
from .times import Crew


class ProblemLines(NamedTuple):
    """The lines to pick, order after order."""

    picks: list[Pick]
    order: Ints
    item: Ints  # Or OWN_PLACE.
    amount: Ints  # 1 for a line with a place of its own, and 0 for one that is wholly short.
    first_option: Ints
    end_option: Ints  # One past its last.
    rank: Ints | None  # Where they differ.


class Orders(NamedTuple):
    """The orders to plan. Each part of an order that is split is one."""

    asked: list[Order] | list[PickList]  # As the request has them.
    whole: Ints  # The number that all parts of one order share.
    first_line: Ints  # An order's lines are first_line[order] to first_line[order + 1].
    load: Floats  # By order, and by each of orders, lines, weight and volume.
    share: Floats  # By order and limit: the part of a cart that it takes up. Limits that cannot bind are left out.
    group: Ints
    rush: Flags
    rush_cart: Ints  # Its cart where the rush orders are packed on as few as they need; -1 for the other orders.
    due: Floats  # Infinite for never. A rush order with none of its own has the earliest.
    release: Floats  # 0 for one that is ready when the first picker is.
    start: Records
    end: Records


@dataclass(frozen=True)
class Problem:
    floor: Floor
    algorithm: str
    orders: Orders
    lines: ProblemLines
    supply: Supply
    pace: Pace | None
    crew: Crew | None
    has_carts: bool  # Otherwise the orders are pick lists.

    def __len__(self) -> int:
        return len(self.orders.asked)

    @cached_property
    def has_due_times(self) -> bool:
        return bool(np.isfinite(self.orders.due).any())

    @cached_property
    def has_releases(self) -> bool:
        return bool(self.orders.release.any())

    @cached_property
    def latest_ends(self) -> Floats:
        """By order: its due time, or the end of the last shift if that is sooner."""
        return np.minimum(self.orders.due, self.crew.shifts.until.max() if self.crew else np.inf)

    @cached_property
    def is_timed(self) -> bool:
        """Whether the clock has a say in the choice of carts."""
        return bool(np.isfinite(self.latest_ends).any() or (self.has_releases and self.rush_carts))

    @cached_property
    def by_due_time(self) -> Ints:
        """The orders, the earliest due first."""
        return np.argsort(self.orders.due, kind="stable")

    @cached_property
    def has_split_orders(self) -> bool:
        return bool(self.orders.whole[-1] + 1 < len(self))

    @cached_property
    def line_has_choice(self) -> Flags:
        """By line: whether there are bins to choose among. A rule of thumb keeps the nearest."""
        lines = self.lines
        return (lines.end_option - lines.first_option > 1) & (lines.amount > 0) & (self.algorithm not in RULES)

    @cached_property
    def has_choice_of_bins(self) -> bool:
        return bool(self.line_has_choice.any())

    @cached_property
    def is_contested(self) -> Flags:
        """By limit of the stock: whether several lines could draw on it, and together want more than it allows."""
        lines, capacity = self.lines, self.supply.capacity
        wanting = np.flatnonzero((lines.item != OWN_PLACE) & (lines.amount > 0))
        first, sample, run = np.unique(lines.first_option[wanting], return_index=True, return_inverse=True)
        sizes = lines.end_option[wanting[sample]] - first
        limits = self.supply.options.limits[runs_from(first, sizes)]
        of_run, limit = np.divmod(
            np.unique(np.arange(len(first)).repeat(sizes)[:, None] * len(capacity) + limits), len(capacity)
        )
        wanted = np.bincount(limit, np.bincount(run, lines.amount[wanting])[of_run], len(capacity))
        return (wanted > capacity) & (np.bincount(limit, np.bincount(run)[of_run], len(capacity)) > 1)

    @cached_property
    def has_rivals(self) -> bool:
        """Whether one order's choice of bins can narrow another's."""
        lines = self.lines
        if not self.has_choice_of_bins:
            return False
        contested_before = bounds_of(self.is_contested[self.supply.options.limits].sum(axis=1))
        at_risk = self.line_has_choice & (contested_before[lines.end_option] > contested_before[lines.first_option])
        items = np.unique(lines.item[at_risk] * len(self) + lines.order[at_risk]) // len(self)
        return bool((np.diff(items) == 0).any())

    @cached_property
    def fewest_carts(self) -> int:
        """No plan has fewer."""
        return int(fewest_by_load(self.orders.share, self.orders.group).sum()) if self.has_carts else len(self)

    @property
    def rush_carts(self) -> int:
        """How many carts the rush orders need."""
        return int(self.orders.rush_cart.max()) + 1

    @property
    def route_cost(self) -> float:
        """What each route costs beside its walk, as a length."""
        return float(self.pace.speed * self.pace.seconds_per_route) if self.pace else 0.0

    @property
    def step_cost(self) -> float:
        """What each step costs, as a length."""
        return float(self.pace.speed * self.pace.seconds_per_line) if self.pace else 0.0

    def wave_of(self, takes: Takes, first: Ints, leading_order: Ints) -> Wave:
        """Make a wave of takes that come route after route. Each route starts and ends as its leading order does."""
        orders, options = self.orders, self.supply.options
        start = orders.start[leading_order]
        end = start if orders.start is orders.end else orders.end[leading_order]
        rank = None if self.lines.rank is None else self.lines.rank[takes.line]
        return Wave(options.lane[takes.option], options.position[takes.option], first, start, end, rank)

    def orders_as_wave(self, takes: Takes) -> Wave:
        """Make a wave with a list for each order."""
        by_line = takes.select(np.argsort(takes.line, kind="stable"))
        sizes = np.bincount(self.lines.order[by_line.line], minlength=len(self))
        return self.wave_of(by_line, bounds_of(sizes), np.arange(len(self)))
