"""What the annealing works on: the orders, and the carts as they stand."""

from typing import NamedTuple

import numpy as np

from ....schemas import Pace
from ...effort import Effort
from ...engines import price
from ...jit import Floats, Ints, kernel
from ...model.problem import Problem
from ...rng import RandomState
from . import tuning

# The cells of `ExchangeState.totals`.
LENGTH, BEST_LENGTH, OVERLOADED, RUSH_CARTS, POOLED, NANOSECONDS, PENALTY, LATENESS_PRICE, RUSH_PRICE = range(9)
# The rows of `ExchangeState.times`, as in `Leeway`.
READY, PAUSE, LATEST_BEGIN, LATEST_END = range(4)


class ExchangeOrders(NamedTuple):
    share: Floats
    group: Ints  # Or empty.
    rush: Floats  # One column, of 0 or 1.
    rush_carts: int
    fewest_carts: int
    most_overload: float
    route_cost: float
    due: Floats  # Or empty.
    release: Floats
    line_seconds: Floats
    speed: float
    key: Ints  # Random. A cart's key is the exclusive or of its orders' keys.
    orderings: Ints  # The orders sorted in a few ways, so that similar ones stand close,
    place: Ints  # and where each stands in each.
    reaches: Ints  # Sixteen distances in an ordering, within one of which a partner is sought.


class ExchangeState(NamedTuple):
    cart_of: Ints  # By order. The orders of a cart form a ring.
    following: Ints
    previous: Ints
    size: Ints  # By cart.
    rush: Ints
    key: Ints
    load: Floats
    overload: Floats
    length: Floats
    empty: Ints  # A stack of empty carts, with its height at index 0.
    best: Ints  # By order: its cart in the best feasible state so far.
    best_length: Floats  # By cart, for the same state.
    times: Floats  # By cart.
    lateness: Floats  # By cart, as a length.
    totals: Floats
    members: Ints  # Work arrays.
    known: Ints  # Prices by key, as pairs of key and price bits; a newer one takes an older one's slot.
    known_price: Floats  # The same memory, read as numbers.
    pooled_keys: Ints
    pool: Ints  # The latest distinct feasible carts, padded with -1,
    pool_length: Floats  # and their lengths.
    rng: RandomState


def orders_of(problem: Problem, steps: Ints, orderings: Ints, seed: int) -> ExchangeOrders:
    given, pace = problem.orders, problem.pace or Pace(1)
    farthest = max(int(np.bincount(given.group).max()) - 1, 1)
    return ExchangeOrders(
        share=given.share,
        group=given.group if given.group.any() else given.group[:0],
        rush=given.rush.astype(np.float64).reshape(-1, 1),
        rush_carts=problem.rush_carts,
        fewest_carts=problem.fewest_carts,
        most_overload=tuning.MOST_OVERLOAD * float(given.share.max(axis=1).mean()),
        route_cost=problem.route_cost,
        due=problem.latest_ends if problem.is_timed else given.due[:0],
        release=given.release,
        line_seconds=steps.astype(np.float64) * float(pace.seconds_per_line),
        speed=float(pace.speed),
        key=np.random.default_rng(seed).integers(1, 2**63, len(problem)),
        orderings=orderings,
        place=orderings.argsort(),
        reaches=np.geomspace(min(tuning.NEAREST_REACH, farthest), farthest, 16).astype(np.int64),
    )


def new_state(orders: ExchangeOrders, pool_size: int, rng: RandomState) -> ExchangeState:
    count = len(orders.key)
    cart_of, following, previous, size, rush, key, best, members = np.zeros((8, count), np.int64)
    # Small enough for the processor's cache: a larger table knows more, but measures slower.
    known = np.zeros((1 << min(2 * count.bit_length() + 5, 16), 2), np.int64)
    return ExchangeState(
        *(cart_of, following, previous, size, rush, key),
        load=np.zeros(orders.share.shape),
        overload=np.zeros(count),
        length=np.zeros(count),
        empty=np.zeros(count + 1, np.int64),
        best=best,
        best_length=np.zeros(count),
        times=np.zeros((4, count)),
        lateness=np.zeros(count),
        totals=np.array([0, np.inf, 0, 0, 0, 0, 0, 0, 0]),
        members=members,
        known=known,
        known_price=known.view(np.float64),
        pooled_keys=np.zeros(1 << (8 * pool_size).bit_length(), np.int64),
        pool=np.empty((pool_size, tuning.POOL_WIDTH), np.int64),
        pool_length=np.empty(pool_size),
        rng=rng,
    )


def load_carts(pricer: Ints, orders: ExchangeOrders, state: ExchangeState, cart_of: Ints, effort: Effort) -> None:
    """Go on from these carts, which must be feasible."""
    count, members = len(cart_of), np.argsort(cart_of, kind="stable")
    state.cart_of[:], state.size[:] = cart_of, np.bincount(cart_of, minlength=count)
    ends = state.size.cumsum()[cart_of[members]]
    following = np.arange(1, count + 1)
    state.following[members] = members[np.where(following == ends, ends - state.size[cart_of[members]], following)]
    state.previous[state.following] = np.arange(count)
    for sums, values, add in (
        (state.rush, orders.rush[:, 0].astype(np.int64), np.add),
        (state.key, orders.key, np.bitwise_xor),
        (state.load, orders.share, np.add),
    ):
        sums[:] = 0
        add.at(sums, cart_of, values)
    empty = np.flatnonzero(state.size == 0)
    state.empty[0], state.empty[1 : len(empty) + 1] = len(empty), empty
    state.overload[:] = state.length[:] = 0
    done, ends = 0, state.size.cumsum()
    while done < count:
        done = _price_carts(pricer, state, members, ends, done)
        effort.give_way()
    state.length[state.size > 0] += orders.route_cost
    state.totals[[LENGTH, OVERLOADED, RUSH_CARTS]] = state.length.sum(), 0, np.count_nonzero(state.rush)
    cost = state.totals[LENGTH] + state.totals[RUSH_PRICE] * max(state.totals[RUSH_CARTS] - orders.rush_carts, 0)
    if cost < state.totals[BEST_LENGTH]:
        state.totals[BEST_LENGTH], state.best[:] = cost, cart_of


@kernel
def _price_carts(pricer: Ints, state: ExchangeState, members: Ints, ends: Ints, cart: int) -> int:
    """Price the carts from this one on, for a slice of time. Return the first that is left."""
    nanoseconds = 0
    while cart < len(ends) and nanoseconds < 10 * tuning.SLICE_NANOSECONDS:
        if state.size[cart]:
            state.length[cart], spent = price(pricer, members[ends[cart] - state.size[cart] :], state.size[cart])
            nanoseconds += spent
        cart += 1
    return cart
