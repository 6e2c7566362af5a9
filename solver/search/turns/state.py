"""What the search works on: the orders, the carts as they stand, and the pickers' queues of those."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, Records
from ...model.plan import Plan
from ...model.problem import Problem
from ...model.times import Schedule, Shifts
from ...rng import RandomState, seeded
from ...wave import bounds_of
from ..scheduling.queues import Queues
from . import tuning


def _record(whole: str, real: str) -> np.dtype[np.void]:
    return np.dtype([(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()])


# An order's `key` is random, and a cart's is the exclusive or of its orders'. An order stands at `place` in the row of
# neighbours, in which its group runs from `first_place` up to `end_place`.
ORDER = _record("key is_rush place first_place end_place", "release due handling")
# `rush_ready` is when a cart's rush orders are released, and minus infinity if it has none.
CART = _record("orders", "duration release due rush_ready")
# The columns of a cost. All but the last come in the order of the score.
UNASSIGNED, LATENESS, RUSH_CARTS, WORK, RUSH_WAITING = range(5)
COSTS = 5


class TurnOrders(NamedTuple):
    records: Records
    share: Floats
    neighbours: Ints  # The orders by group, due time and place.
    speed: float
    route_seconds: float  # What a route takes beside its walk and its lines.
    shifts: Shifts


class TurnState(NamedTuple):
    cart_of: Ints
    carts: Records
    members: Ints  # By cart.
    queues: Queues  # The empty carts are in a queue of their own, after the pickers'.
    costs: Floats  # By picker.
    totals: Floats
    known_key: Ints  # Lengths by key. A newer one takes an older one's slot.
    known_length: Floats
    moved: Ints  # The orders that the move under trial has sent across.
    nanoseconds: Ints
    rng: RandomState


class BestOfSlice(NamedTuple):
    """The best state of a slice."""

    cart_of: Ints
    duration: Floats  # By cart.
    head: Ints
    begins: Floats
    totals: Floats

    def schedule(self) -> Schedule:
        """Return the schedule of all the carts. An empty one counts as the first picker's."""
        count = len(self.duration)
        picker = np.where(np.bincount(self.cart_of, minlength=count) > 0, self.head - count, 0)
        return Schedule(np.lexsort((self.duration > 0, self.begins)), picker)


def orders_of(problem: Problem, steps: Ints, by_place: Ints, seed: int) -> TurnOrders:
    assert problem.pace and problem.crew
    given, records = problem.orders, np.zeros(len(problem), ORDER)
    neighbours = by_place[np.lexsort((given.due[by_place], given.group[by_place]))]
    first = bounds_of(np.bincount(given.group))
    records["key"], records["is_rush"] = np.random.default_rng(seed).integers(1, 2**63, len(problem)), given.rush
    records["place"] = neighbours.argsort()
    records["first_place"], records["end_place"] = first[given.group], first[given.group + 1]
    records["release"], records["due"] = given.release, given.due
    records["handling"] = steps * problem.pace.seconds_per_line
    return TurnOrders(
        records,
        given.share,
        neighbours,
        float(problem.pace.speed),
        float(problem.pace.seconds_per_route),
        problem.crew.shifts,
    )


def new_state(orders: TurnOrders, plan: Plan, seed: int) -> tuple[TurnState, BestOfSlice]:
    """Make a state with the plan's orders on its carts, and with no cart in a queue yet."""
    cart_of, pickers = plan.carts.cart_of, len(orders.shifts.available)
    count = len(plan.wave) + len(plan.wave) // 4 + tuning.SPARE_CARTS
    carts, in_turn = np.zeros(count, CART), np.argsort(cart_of, kind="stable")
    carts["orders"] = np.bincount(cart_of, minlength=count)
    members = np.zeros((count, len(cart_of)), np.int64)
    members[cart_of[in_turn], np.arange(len(cart_of)) - bounds_of(carts["orders"])[cart_of[in_turn]]] = in_turn
    following, previous, head = np.tile(np.arange(count + pickers + 1), (3, 1))
    state = TurnState(
        cart_of.copy(),
        carts,
        members,
        Queues(following, previous, head, np.zeros(count)),
        costs=np.zeros((pickers, COSTS)),
        totals=np.zeros(COSTS),
        known_key=np.zeros(1 << 16, np.int64),
        known_length=np.zeros(1 << 16),
        moved=np.zeros(len(cart_of) + 1, np.int64),
        nanoseconds=np.zeros(1, np.int64),
        rng=seeded(seed),
    )
    return state, BestOfSlice(
        cart_of.copy(), np.zeros(count), np.zeros(count, np.int64), np.zeros(count), np.zeros(COSTS)
    )
