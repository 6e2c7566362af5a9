"""The best carts for a small wave: route every set of orders that fits, then split the wave among them."""

import numpy as np

from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints, inlined, kernel
from ..lines.to_routes import distances
from ..scheduling.exhaustive import Planner
from ..wave import bounds_of
from . import tuning
from .problem import FULL, Problem


def every_length(floor: Floor, problem: Problem, effort: Effort) -> tuple[Floats, bool] | None:
    """By set of orders, and whether all are proven; or None where this would take too long."""
    count = len(problem.orders)
    if count > tuning.EXHAUSTIVE_ORDERS:
        return None
    holds = (np.arange(1 << count)[:, None] >> np.arange(count) & 1).astype(bool)
    fitting = np.flatnonzero((holds @ problem.share <= FULL).all(axis=1))[1:]
    if (holds[fitting] @ problem.wave.sizes).sum() > tuning.EXHAUSTIVE_PICKS:
        return None

    # In a shuffled order, the first few carts foretell how long all will take.
    fitting = np.random.default_rng(0).permutation(fitting)
    length, proven, done, began = np.full(1 << count, np.inf), True, 0, effort.spent
    while done < len(fitting):
        some = fitting[done : done + min(8 + done, 512)]
        wave = problem.wave_of(np.nonzero(holds[some])[1], bounds_of(holds[some].sum(axis=1)))
        tours = engines.route(
            floor, wave, "auto", effort.part(effort.left(), tuning.EXHAUSTIVE_KICKS_PER_CART * len(some))
        )
        length[some] = distances(wave, tours)
        proven &= bool(tours.optimal.all())
        done += len(some)
        forecast = (effort.spent - began) / done * (len(fitting) - done)
        trusted = done > tuning.FORECAST_AFTER_CARTS or effort.left() < tuning.FORECAST_BELOW_SHARE * effort.seconds
        if done < len(fitting) and trusted and forecast > effort.left():
            return None

    return length, proven


def best_carts(problem: Problem, length: Floats) -> Ints:
    """Each order's cart, with no regard for the pickers."""
    count = len(problem.orders)
    cart_of, rush = np.empty(count, np.int64), int(problem.rush @ (1 << np.arange(count)))
    _split(length + problem.setting_up, rush, np.empty((1 << count, problem.rush_carts + 1)), cart_of)
    return cart_of


def planner_for(problem: Problem, length: Floats) -> Planner:
    assert problem.timing is not None
    sets, bits = np.flatnonzero(np.isfinite(length)), 1 << np.arange(len(problem.orders))
    seconds = problem.timing.seconds(length[sets], (sets[:, None] & bits > 0) @ problem.wave.sizes)
    due = problem.timing.due(problem.orders).tolist()
    return Planner(
        dict(zip(sets.tolist(), seconds.tolist(), strict=True)), due, int(problem.rush @ bits), problem.rush_carts
    )


@kernel
def _split(length: Floats, rush: int, best: Floats, cart_of: Ints) -> None:
    """best[orders, n] is the shortest way to pick a set of orders with at most n carts that hold rush orders."""
    best[0, :] = 0.0
    for orders in range(1, len(length)):
        for allowed in range(best.shape[1]):
            best[orders, allowed] = _first_cart(length, rush, best, orders, allowed)[0]
    orders, allowed, number = len(length) - 1, best.shape[1] - 1, 0
    while orders:
        cart = _first_cart(length, rush, best, orders, allowed)[1]
        for order in range(len(cart_of)):
            cart_of[order] = number if cart >> order & 1 else cart_of[order]
        orders, allowed, number = orders ^ cart, allowed - (cart & rush != 0), number + 1


@inlined
def _first_cart(length: Floats, rush: int, best: Floats, orders: int, allowed: int) -> tuple[float, int]:
    """Try every cart for the set's first order."""
    first = orders & -orders
    shortest, chosen, others = np.inf, orders, orders ^ first
    while True:
        cart = first | others
        left = allowed - (cart & rush != 0)
        if left >= 0 and length[cart] + best[orders ^ cart, left] < shortest:
            shortest, chosen = length[cart] + best[orders ^ cart, left], cart
        if not others:
            return shortest, chosen
        others = (others - 1) & (orders ^ first)
