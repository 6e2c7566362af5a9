"""What relocation works on. Lengths are in the steps of `Legs`, and loads in mean orders.

Each line has a few slots, one for each take that it may come to have. A visit of a tour is labelled with its slot.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...floors.anchors import anchors_of
from ...jit import Flags, Ints, Records
from ...model.problem import Problem
from ...rng import RandomState, seeded
from ...wave import Wave, bounds_of, runs_from
from ..insertion.legs import Legs, Shorts, Stops, clusters
from ..insertion.tour import Tour, new_tours
from . import tuning

Singles = NDArray[np.float32]

UNUSED = -1  # In place of an option, in a slot that holds no take.
ROUNDING = 1e-6  # Loads are made so much lighter, or a full cart might seem overloaded.
MOST_COUNTED = 63  # Steps in one stretch. Further ones have no pull.
MOST_REDRAWN, MOST_TOURS_IN_A_REDRAW = 24, 5
_SPARE_SLOTS, _NOISE_VALUES = 2, 4096


def _record(**kinds: str) -> np.dtype[np.void]:
    return np.dtype([(name, kind) for kind, names in kinds.items() for name in names.split()], align=True)


# An order may ride on the carts from `first_cart` up to `end_cart`. Its tour would be `saving` shorter without it.
# Its `warmth` multiplies the temperature: a large order meets larger barriers, and would freeze long before the rest.
ORDER = _record(i4="cart first_cart end_cart first_slot end_slot is_rush", f4="release due saving warmth")
# A line's rivals are the lines of its item, itself included.
LINE = _record(i8="amount", i4="order first_option end_option first_slot end_slot first_rival end_rival has_choice")
# A cell is a few stops close together, and a stretch the way between two junctions. The rest are limits of the stock.
OPTION = _record(i4="stop cell stretch bin lot quota")
# The former take is kept while a move is tried. A slot is left out of offers if another of its order has its cell.
SLOT = _record(i8="amount former_amount", i4="option former_option line order is_in_offers")


class Tables(NamedTuple):
    """What does not change."""

    lines: Records
    options: Records
    rivals: Ints  # The lines, by item.
    share: Singles  # By order and limit.
    capacity: Singles  # By limit.
    to_cell: Shorts  # By stop and cell.
    from_cell: Shorts
    stretch_of_cell: Ints
    stretch_length: Singles
    pull: Singles  # By the steps that a cart has in a stretch: the share of its length that one more pays.
    turn: Ints  # The orders, as they are offered a move.
    noise: Singles


class RelocationState(NamedTuple):
    """What is compared across carts has the cart as its last index, which suits vector instructions."""

    orders: Records
    slots: Records
    left: Ints  # By limit of the stock.
    tours: Tour
    is_changed: Flags
    steps_in: Shorts  # By cart and stretch.
    detour: Shorts  # By cell: what a step there would add to the tour, with its pull, when that was last looked at.
    by_cart: Singles  # With the rows below.
    load: Singles  # By limit.
    price: Singles  # By limit: the Lagrange multiplier.
    saved_tours: Tour  # Work arrays.
    redrawn: Ints
    column: Shorts
    rng: RandomState


# What the cart's next order pays for opening it; what a length counts for on it; when it ends, and must begin; and 1
# where it is not meant for rush orders. The last two rows are for work.
OPENING, WEIGHT, ENDS, LATEST_BEGIN, IS_NOT_FOR_RUSH, OFFER, CHARGE = range(7)


class Weights(NamedTuple):
    """The prices of the moment."""

    temperature: float
    bins_temperature: float
    pull: float
    stiffness: float  # The rise in a cart's price for each order of its load.
    price_pace: float
    most_price_fall: float  # A cart counts as no emptier than so many orders below its limit, when its price is set.
    most_overload: float  # In orders.
    overload: float  # What each order past a limit costs besides.
    slack: float
    lateness: float  # What a second of it costs.
    rush: float  # What a rush order pays on a cart that is not meant for it.
    opening: float  # What a cart costs before its first step,
    step: float  # and each step.
    redraws: int  # In a sweep.
    run_goes_on: float
    rival_yields: float
    window: int  # The most carts that an order is offered.


class Numbering(NamedTuple):
    """The search has a run of options for each of the problem's runs and each rank that draws on it."""

    source: Ints  # By the search's option: the problem's.
    shift: Ints  # By line: the search's number of an option, less the problem's.
    places: Wave  # The search's options, with each order's start and end.


def tuning_for(problem: Problem) -> tuning.Tuning:
    return tuning.WITH_A_CHOICE_OF_BINS if problem.has_choice_of_bins else tuning.AT_GIVEN_BINS


def numbering_of(problem: Problem) -> Numbering:
    lines, options = problem.lines, problem.supply.options
    level = np.zeros_like(lines.order) if lines.rank is None else np.unique(lines.rank, return_inverse=True)[1]
    sizes = np.where(lines.amount > 0, lines.end_option - lines.first_option, 0)
    key = np.where(sizes > 0, lines.first_option * (level.max() + 1) + level, -1)
    _, sample, run = np.unique(key, return_index=True, return_inverse=True)
    source = runs_from(lines.first_option[sample], sizes[sample])
    rank = None if lines.rank is None else level[sample].repeat(sizes[sample])
    first = bounds_of([len(source)])
    places = Wave(options.lane[source], options.position[source], first, problem.orders.start, problem.orders.end, rank)
    return Numbering(source, bounds_of(sizes[sample])[run] - lines.first_option, places)


def tables_of(
    problem: Problem, numbering: Numbering, stops: Stops, legs: Legs, takes_of_line: Ints, seed: int
) -> Tables:
    floor, random = problem.floor, np.random.default_rng(seed)
    anchors = anchors_of(floor.lanes, stops.lane, stops.position)
    cell, middle = clusters(anchors, stops.rank, tuning_for(problem).cells)
    if not problem.has_carts:
        middle = middle[:0]
    length = np.zeros(legs.stretch.max() + 1)
    length[legs.stretch] = np.nan_to_num(floor.lanes.onward[anchors["mark"]], posinf=0) / legs.unit
    options = np.zeros(len(numbering.source), OPTION)
    options["stop"], options["cell"], options["stretch"] = (
        stops.of_pick,
        cell[stops.of_pick],
        legs.stretch[stops.of_pick],
    )
    options["bin"], options["lot"], options["quota"] = problem.supply.options.limits[numbering.source].T
    capacity, rivals = 1 / problem.orders.share.mean(axis=0).clip(1e-6), np.argsort(problem.lines.item, kind="stable")
    return Tables(
        _lines_of(problem, numbering, takes_of_line, rivals),
        options,
        rivals,
        np.ascontiguousarray(problem.orders.share * capacity * (1 - ROUNDING), np.float32),
        capacity.astype(np.float32),
        np.ascontiguousarray(legs.onward[:, middle]),
        np.ascontiguousarray(legs.backward[:, middle]),
        legs.stretch[middle],
        length.astype(np.float32),
        (tuning_for(problem).pull_decay ** np.arange(MOST_COUNTED + 1)).astype(np.float32),
        random.permutation(len(problem) * problem.has_carts),
        random.gumbel(size=_NOISE_VALUES).astype(np.float32),
    )


def _lines_of(problem: Problem, numbering: Numbering, takes_of_line: Ints, rivals: Ints) -> Records:
    given, has_choice = problem.lines, problem.line_has_choice
    most = np.minimum(given.end_option - given.first_option, np.minimum(given.amount, takes_of_line + _SPARE_SLOTS))
    first_slot = bounds_of(np.where(has_choice, np.maximum(most, takes_of_line), takes_of_line))
    lines = np.zeros(len(given.order), LINE)
    lines["amount"], lines["order"], lines["has_choice"] = given.amount, given.order, has_choice
    lines["first_option"], lines["end_option"] = (
        given.first_option + numbering.shift,
        given.end_option + numbering.shift,
    )
    lines["first_slot"], lines["end_slot"] = first_slot[:-1], first_slot[1:]
    sides: Any = "left", "right"
    lines["first_rival"], lines["end_rival"] = (np.searchsorted(given.item[rivals], given.item, side) for side in sides)
    return lines


def new_state(problem: Problem, tables: Tables, carts: int, most_steps: int, seed: int) -> RelocationState:
    """Make a state with no takes and no tours yet."""
    lines, limits = tables.lines, len(tables.capacity)
    slots = np.zeros(lines["end_slot"][-1], SLOT)
    slots["line"] = np.arange(len(lines)).repeat(lines["end_slot"] - lines["first_slot"])
    slots["order"] = lines["order"][slots["line"]]
    orders, first_slot = (
        np.zeros(len(problem), ORDER),
        np.append(lines["first_slot"], len(slots))[problem.orders.first_line],
    )
    orders["first_slot"], orders["end_slot"] = first_slot[:-1], first_slot[1:]
    orders["is_rush"], orders["due"] = problem.orders.rush, problem.latest_ends.clip(0)
    orders["release"] = problem.orders.release
    warmth = np.maximum(np.diff(problem.orders.first_line), 1) ** tuning_for(problem).warmth
    orders["warmth"] = warmth / warmth.mean()
    tours = new_tours(carts, most_steps)
    by_cart = np.zeros((CHARGE + 1, carts), np.float32)
    by_cart[WEIGHT] = 1
    return RelocationState(
        orders,
        slots,
        left=problem.supply.capacity.copy(),
        tours=tours,
        is_changed=np.ones(carts, bool),
        steps_in=np.zeros((carts, len(tables.stretch_length)), np.int16),
        detour=np.zeros((len(tables.stretch_of_cell), carts), np.int16),
        by_cart=by_cart,
        load=np.zeros((limits, carts), np.float32),
        price=np.zeros((limits, carts), np.float32),
        saved_tours=new_tours(MOST_TOURS_IN_A_REDRAW, most_steps),
        redrawn=np.zeros(MOST_REDRAWN + MOST_TOURS_IN_A_REDRAW, np.int64),
        column=np.zeros(max(len(tables.stretch_of_cell), tuning.WINDOW), np.int16),
        rng=seeded(seed),
    )
