"""One sweep improves the tours that have changed, offers each order other carts, and redraws some lines."""

from ...jit import inlined, kernel
from ...rng import below
from ..insertion.legs import Legs
from ..insertion.tour import SIZE, STOP, TOTALS, improve
from . import tuning
from .offers import note_detours, offer
from .redraws import redraw
from .state import RelocationState, Tables, Weights


@kernel
def sweep(legs: Legs, tables: Tables, state: RelocationState, weights: Weights, sweeps: int) -> None:
    for _ in range(sweeps):
        for _ in range(weights.redraws):
            redraw(legs, tables, state, weights)
        for cart in range(len(state.tours)):
            if state.is_changed[cart]:
                _improve_tour(legs, state, cart)
                note_detours(legs, tables, state, weights, cart)
                state.is_changed[cart] = False
            for limit in range(len(tables.capacity)):
                over = max(state.load[limit, cart] - tables.capacity[limit], -weights.most_price_fall)
                rise = weights.price_pace * weights.stiffness * over
                state.price[limit, cart] = max(state.price[limit, cart] + rise, 0)
        for order in tables.turn:
            offer(legs, tables, state, weights, order)


@inlined
def _improve_tour(legs: Legs, state: RelocationState, cart: int) -> None:
    tour = state.tours[cart]
    for _ in range(tuning.IMPROVEMENTS):
        at = below(state.rng, tour[TOTALS, SIZE] - 1)
        while at and legs.stretch[tour[STOP, at]] == legs.stretch[tour[STOP, at + 1]]:
            at -= 1
        improve(legs, tour, at)
