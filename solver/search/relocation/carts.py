"""The search's carts, and the way between them and a plan's."""

from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...jit import Flags, Floats, Ints, Records
from ...model.evaluation import Carts
from ...model.packing import FULL, balanced, filled_in_turn
from ...model.plan import Draft, Plan
from ...model.problem import Problem
from ...model.stock import Takes
from ...wave import bounds_of, runs_from
from ..completing import routed
from ..insertion.legs import Stops, legs_of
from ..insertion.loading import load_tours
from ..insertion.tour import LABEL, LENGTH, SIZE, TOTALS, Tour
from . import tuning
from .state import IS_NOT_FOR_RUSH, ROUNDING, UNUSED, Numbering, new_state, tables_of, tuning_for

_SWAPS_FOR_RUSH, _MOST_RUSH_TO_SWAP = 200, 1000
_LANES = 16  # A group's carts are a multiple of so many, unless they are few. About one in so many is spare.


class Snapshot(NamedTuple):
    """A copy of what is needed to make a draft."""

    cart_of: Ints
    slots: Records
    labels: Tour
    sizes: Ints


class Fleet:
    """The tables and the state of the search, filled from a plan."""

    def __init__(self, problem: Problem, plan: Plan, numbering: Numbering, stops: Stops, effort: Effort) -> None:
        self._problem, self._numbering, self._stops = problem, numbering, stops
        self.tuning = tuning_for(problem)
        self.legs, takes = legs_of(problem.floor, stops, effort), plan.as_draft().takes
        takes_of_line = np.bincount(takes.line, minlength=len(problem.lines.order))
        self.tables = tables_of(problem, numbering, stops, self.legs, takes_of_line, effort.seed)
        self.numbers, first_cart = _numbered(problem, plan)
        carts, cart_of = int(first_cart[-1]), self.numbers[plan.carts.cart_of]
        self.state = state = new_state(
            problem, self.tables, carts, tuning.TOUR_ROOM * plan.wave.longest + 8, effort.seed
        )
        group, state.orders["cart"] = problem.orders.group, cart_of
        state.orders["first_cart"], state.orders["end_cart"] = first_cart[group], first_cart[group + 1]
        turn = self.tables.turn
        turn[:] = turn[np.argsort(cart_of[turn] // (2 * tuning.WINDOW), kind="stable")]  # This keeps to the cache.
        self._leading_order = np.zeros(carts, np.int64) if problem.has_carts else np.arange(carts)
        self._extra = (problem.orders.start["extra"] + problem.orders.end["extra"])[self._leading_order]
        self._bias = 1.0  # The tours' true length over the search's own measure, when they were last routed.
        self._mark_rush_carts(first_cart)
        slot_of_take = self._load_takes(takes, takes_of_line)
        self._load_tours(slot_of_take)
        self._note_bias(self.numbers, plan.tours.length)
        self.overloaded()

    def keep_orders_on_their_carts(self) -> None:
        """Offer no order another cart, so that only bins and tours change."""
        self.tables = self.tables._replace(turn=self.tables.turn[:0])

    def _mark_rush_carts(self, first_cart: Ints) -> None:
        """In each group, mean as many carts for rush orders as they need: those that hold most of them now."""
        problem, carts = self._problem, len(self.state.tours)
        rush, group_of_cart = problem.orders.rush, np.arange(len(first_cart) - 1).repeat(np.diff(first_cart))
        held = np.bincount(self.state.orders["cart"][rush], minlength=carts)
        packed = np.unique(problem.orders.rush_cart[rush], return_index=True)[1]
        needed = np.bincount(problem.orders.group[rush][packed], minlength=len(first_cart))
        in_turn = np.lexsort((-held, group_of_cart))
        self.state.by_cart[IS_NOT_FOR_RUSH, in_turn] = (
            np.arange(carts) - first_cart[group_of_cart] >= needed[group_of_cart]
        )

    def _load_takes(self, takes: Takes, takes_of_line: Ints) -> Ints:
        """Put the takes in their lines' slots, and return each one's slot."""
        state, lines, options = self.state, self.tables.lines, self.tables.options
        slot = np.empty(len(takes.line), np.int64)
        slot[np.argsort(takes.line, kind="stable")] = runs_from(lines["first_slot"].astype(np.int64), takes_of_line)
        option = takes.option + self._numbering.shift[takes.line]
        state.slots["option"] = UNUSED
        state.slots["option"][slot], state.slots["amount"][slot] = option, takes.amount
        state.left[:] = self._problem.supply.left_after(takes)
        order, has_choice = self._problem.lines.order[takes.line], self._problem.line_has_choice
        np.add.at(state.steps_in, (state.orders["cart"][order], options["stretch"][option]), 1)
        state.slots["is_in_offers"] = has_choice[state.slots["line"]]
        fixed = np.flatnonzero(~has_choice[takes.line])
        cell = options["cell"][option[fixed]]
        distinct = np.unique(order[fixed] * len(self._stops.lane) + cell, return_index=True)[1]
        state.slots["is_in_offers"][slot[fixed[distinct]]] = 1
        return slot

    def _load_tours(self, slots: Ints) -> None:
        """Walk the slots in this order, on each cart that has no tour yet or a longer one."""
        state, leading = self.state, self._leading_order
        cart = state.orders["cart"][state.slots["order"][slots]]
        slots, sizes = slots[np.argsort(cart, kind="stable")], np.bincount(cart, minlength=len(state.tours))
        stops = self.tables.options["stop"][state.slots["option"][slots]]
        terminals = self._stops.of_start[leading], self._stops.of_end[leading]
        state.is_changed[load_tours(self.legs, state.tours, sizes, stops, slots, terminals)] = True

    def _note_bias(self, carts: Ints, true_length: Floats) -> None:
        """Learn by how much the search's measure falls short, as it does where stops or ranks are merged."""
        totals = self.state.tours[carts, TOTALS, :2]
        is_walked = (totals[:, SIZE] > 2) & np.isfinite(true_length)
        measured = self.legs.unit * totals[is_walked, LENGTH].sum()
        self._bias = float(true_length[is_walked].sum() / measured) if measured else 1.0

    def reroute(self, effort: Effort) -> None:
        """Let the engines route the carts anew, since the sweeps' small steps seldom find a wholly different tour."""
        slots, draft = self._as_draft(self.snapshot())
        used, cart_of = np.unique(draft.cart_of, return_inverse=True)
        numbers, _, tours = routed(self._problem, draft._replace(cart_of=cart_of), effort, "auto")
        self._load_tours(slots[numbers[tours.order]])
        self._note_bias(used, tours.length)

    def overloaded(self) -> Flags:
        """Flag the carts that are overloaded. The sweeps' own sums drift, so they are set right too."""
        state, shares = self.state, self._problem.orders.share.T
        load = np.array([np.bincount(state.orders["cart"], share, len(state.tours)) for share in shares])
        state.load[:] = load * self.tables.capacity[:, None] * (1 - ROUNDING)
        return load.max(axis=0) > FULL

    def mean_leg(self) -> float:
        """Return the mean walk for a step, in the steps of `Legs`."""
        totals = self.state.tours[:, TOTALS, :2].sum(axis=0)
        return max(float(totals[LENGTH]), 1.0) / max(int(totals[SIZE]) - 2 * len(self.state.tours), 1)

    def mean_walk(self) -> float:
        """Return the mean walk for an order, likewise."""
        return max(float(self.state.tours[:, TOTALS, LENGTH].sum()) / len(self._problem), 1.0)

    def estimate(self, margin: float) -> tuple[Carts, Flags]:
        """Estimate the carts that are in use for the evaluation, and flag which those are."""
        cart_of, totals = self.state.orders["cart"], self.state.tours[:, TOTALS, :2]
        is_used, steps = np.bincount(cart_of, minlength=len(totals)) > 0, totals[:, SIZE].astype(np.int64) - 2
        distance = np.where(
            steps > 0, (1 + margin) * self._bias * self.legs.unit * totals[:, LENGTH] + self._extra, 0.0
        )
        return Carts((is_used.cumsum() - 1)[cart_of], distance[is_used], steps[is_used]), is_used

    def snapshot(self) -> Snapshot:
        state, sizes = self.state, self.state.tours[:, TOTALS, SIZE].astype(np.int64) - 2
        labels = state.tours[:, LABEL, 1 : sizes.max() + 1].copy()
        return Snapshot(
            state.orders["cart"].astype(np.int64),
            state.slots.view(np.uint8).copy().view(state.slots.dtype),
            labels,
            sizes,
        )

    def _as_draft(self, snapshot: Snapshot) -> tuple[Ints, Draft]:
        """Return the slots in walking order, and a draft with a take for each."""
        numbers = snapshot.labels[np.arange(snapshot.labels.shape[1]) < snapshot.sizes[:, None]].astype(np.int64)
        line, option, amount = (snapshot.slots[name][numbers].astype(np.int64) for name in ("line", "option", "amount"))
        return numbers, Draft(snapshot.cart_of, Takes(line, self._numbering.source[option], amount), True)

    def draft_of(self, snapshot: Snapshot) -> Draft:
        """Make a draft in which a line's takes from one bin are one."""
        draft = self._as_draft(snapshot)[1]
        line, option, amount = draft.takes
        _, first, same = np.unique(line * (option.max() + 1) + option, return_index=True, return_inverse=True)
        total = np.zeros(len(first), np.int64)
        np.add.at(total, same, amount)
        return draft._replace(takes=Takes(line[first], option[first], total).select(first.argsort()))


def _numbered(problem: Problem, plan: Plan) -> tuple[Ints, Ints]:
    """Number the plan's carts group after group, with spare ones among them. Also return where each group's begin."""
    if not problem.has_carts:
        return np.arange(len(problem)), np.arange(len(problem) + 1)
    group = np.zeros(len(plan.wave), np.int64)
    group[plan.carts.cart_of] = problem.orders.group
    used = np.bincount(group)
    wanted = used + 1 + used // (4 * _LANES)
    room = np.where(used < _LANES // 2, wanted, -(-wanted // _LANES) * _LANES)
    in_turn, first_cart = np.argsort(group, kind="stable"), bounds_of(room)
    own, numbers = group[in_turn], np.empty(len(group), np.int64)
    numbers[in_turn] = first_cart[own] + (np.arange(len(group)) - bounds_of(used)[own]) * room[own] // used[own]
    return numbers, first_cart


def without_overloads(problem: Problem, cart_of: Ints) -> Ints:
    """Split each overloaded cart, but keep the rush orders on their number of carts.

    Where they overload a cart by themselves, they are swapped among their carts, or else packed as at first.
    """
    orders, cart_of, carts, swaps = problem.orders, cart_of.copy(), cart_of.max() + 1, _SWAPS_FOR_RUSH
    rush_load = np.max([np.bincount(cart_of, share * orders.rush) for share in orders.share.T], axis=0)
    for group in np.unique(orders.group[rush_load[cart_of] > FULL]).tolist():
        own = np.flatnonzero(orders.rush & (orders.group == group))
        used, number = np.unique(cart_of[own], return_inverse=True)
        found, made = balanced(orders.share[own], number, len(used), swaps * (len(own) <= _MOST_RUSH_TO_SWAP))
        cart_of[own], swaps = carts + orders.rush_cart[own] if found is None else used[found], swaps - made
    return filled_in_turn(orders.share, np.lexsort((-orders.share.max(axis=1), ~orders.rush, cart_of)), cart_of)
