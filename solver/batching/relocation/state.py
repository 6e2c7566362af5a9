"""What the relocation works on. Lengths are in the steps of `Legs`, and loads in mean orders."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...floors.anchors import anchors_of
from ...floors.floor import Floor
from ...insertion.legs import END, START, Legs, Shorts, Stops, clusters
from ...insertion.tour import Tour, new_tours
from ...jit import Flags, Floats, Ints
from ...rng import RandomState, seeded
from ...wave import bounds_of
from .. import tuning
from ..problem import Problem

Singles = NDArray[np.float32]

ROUNDING = 1e-6  # Loads are made so much lighter, or a full cart might seem overloaded.


class Sets(NamedTuple):
    """A set of numbers for each order."""

    first: Ints
    members: Ints


class Orders(NamedTuple):
    stops: Sets  # One for each pick.
    cells: Sets  # A cell is a few stops, close together.
    stretches: Sets
    owner: Ints  # By pick.
    share: Singles  # By order and limit.
    capacity: Singles  # By limit.
    reach: Ints  # By order: it may ride on so many of the first carts.
    due: Singles  # Or empty.
    to_cell: Shorts  # By stop and cell.
    from_cell: Shorts
    stretch_length: Singles
    opening: float  # What a cart costs before its first pick.
    turn: Ints  # The order in which they are offered a move.
    noise: Singles


class Carts(NamedTuple):
    """What is kept for each cart has the cart as its last index, so that all can be compared in vector lanes."""

    cart_of: Ints  # By order.
    saving: Singles  # By order: what its tour would save without it, when that was last looked at.
    tours: Tour
    is_changed: Flags
    detour: Shorts  # By cell: what it would add to the tour, when that was last looked at.
    visitors: Shorts  # By stretch: the orders that need it.
    pull: Singles  # By stretch: the share of its length that is charged to one more.
    opening: Singles
    times: Floats  # As `Deadlines` keeps them.
    load: Singles  # By limit.
    price: Singles  # By limit: the Lagrange multiplier.
    offer: Singles  # Work arrays.
    column: Shorts
    rng: RandomState


def orders_of(floor: Floor, problem: Problem, stops: Stops, legs: Legs, reach: Ints, seed: int) -> Orders:
    wave, random = problem.wave, np.random.default_rng(seed)
    anchors, owner = anchors_of(floor.lanes, stops.lane, stops.position), wave.list_of_pick()
    cell, middle = clusters(anchors, stops.rank, tuning.CELLS)
    length = np.zeros(legs.stretch.max() + 1)
    length[legs.stretch] = np.nan_to_num(floor.lanes.onward[anchors["mark"]], posinf=0) / legs.unit
    capacity = 1 / problem.share.mean(axis=0).clip(1e-6)

    def sets(of_stop: Ints) -> Sets:
        own, members = np.divmod(np.unique(owner * len(of_stop) + of_stop[stops.of_pick]), len(of_stop))
        return Sets(bounds_of(np.bincount(own, minlength=len(wave))), members)

    return Orders(
        Sets(wave.first, stops.of_pick),
        sets(cell),
        sets(legs.stretch),
        owner,
        (problem.share * capacity * (1 - ROUNDING)).astype(np.float32),
        capacity.astype(np.float32),
        reach,
        problem.due.astype(np.float32),
        np.ascontiguousarray(legs.onward[:, middle]),
        np.ascontiguousarray(legs.backward[:, middle]),
        length.astype(np.float32),
        float((problem.setting_up + floor.depot.extra + floor.end.extra) / legs.unit + legs.onward[START, END]),
        random.permutation(len(wave)),
        random.gumbel(size=tuning.NOISE_VALUES).astype(np.float32),
    )


def new_carts(orders: Orders, cart_of: Ints, count: int, seed: int) -> Carts:
    picks, limits = np.diff(orders.stops.first), len(orders.capacity)
    most_picks = min(int(tuning.TOUR_ROOM * np.bincount(cart_of, picks).max()), int(picks.sum()))
    cells, stretches = orders.to_cell.shape[1], len(orders.stretch_length)
    return Carts(
        cart_of=cart_of.copy(),
        saving=np.zeros(len(cart_of), np.float32),
        tours=new_tours(count, most_picks),
        is_changed=np.ones(count, bool),
        detour=np.zeros((cells, count), np.int16),
        visitors=np.zeros((stretches, count), np.int16),
        pull=np.ones((stretches, count), np.float32),
        opening=np.zeros(count, np.float32),
        times=np.zeros((3, count)),
        load=np.zeros((limits, count), np.float32),
        price=np.zeros((limits, count), np.float32),
        offer=np.zeros(count, np.float32),
        column=np.zeros(cells, np.int16),
        rng=seeded(seed),
    )
