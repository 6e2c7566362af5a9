"""The trips by which moves are judged.

Pick lists are judged as they are. Carts are not: next week other orders will share them, and they are chosen anew once
items have moved. So each order is judged by the walk that it would need alone. That keeps what lasts from week to week,
which is how often an item is picked and which items are ordered together, and a cart's walk goes by its orders' own.
"""

from typing import NamedTuple

import numpy as np

from ...schemas import Request, Result
from ..effort import Effort
from ..floors.floor import Floor
from ..intake.problems import take_in
from ..jit import Ints
from ..wave import Wave, bounds_of, runs_from
from .bins import NOT_ON_OFFER, Offer

MOST_LINES = 150_000  # Of a longer history, a random part is taken.


class Trips(NamedTuple):
    wave: Wave  # With each pick where it is before any move.
    content: Ints  # By pick, or NOT_ON_OFFER.

    def joined(self, members: Ints, first: Ints) -> "Trips":
        """Make a trip of each of some sets of these. A set's members are members[first[set]:first[set + 1]]."""
        sizes, leading = self.wave.sizes[members], members[first[:-1]]
        picks, start = runs_from(self.wave.first[members], sizes), self.wave.start[leading]
        end = start if self.wave.at_depot else self.wave.end[leading]
        return Trips(self.wave.regrouped(picks, bounds_of(sizes)[first], start, end), self.content[picks])

    def only(self, kept: Ints) -> "Trips":
        return self.joined(kept, np.arange(len(kept) + 1))

    def visits(self, contents: int) -> Ints:
        """Count, for each content, the trips that go to it."""
        follows = self.content != NOT_ON_OFFER
        distinct = np.unique((self.wave.list_of_pick() * contents + self.content)[follows])
        return np.bincount(distinct % contents, minlength=contents)

    def at(self, offer: Offer, bin_of: Ints, chosen: Ints) -> Wave:
        """Return some of the trips as they are walked with each content at its bin."""
        wave, picks = self.wave.of_lists(chosen)
        follows = np.flatnonzero(self.content[picks] != NOT_ON_OFFER)
        bins = bin_of[self.content[picks[follows]]]
        wave.lane[follows], wave.position[follows] = offer.lane[bins], offer.position[bins]
        return wave


class History:
    """A request's orders or lists that can be picked, each as a trip of its own."""

    def __init__(self, request: Request, floor: Floor, offer: Offer, effort: Effort) -> None:
        self._problem, takes, *_ = take_in(request, floor, effort)
        content = [offer.content_at(floor, pick.location) for pick in self._problem.lines.picks]
        self._orders = Trips(self._problem.orders_as_wave(takes), np.array(content, np.int64))
        self._random = np.random.default_rng(effort.seed)

    def __len__(self) -> int:
        return len(self._problem)

    @property
    def has_carts(self) -> bool:
        return self._problem.has_carts

    @property
    def can_change(self) -> bool:
        return bool((self._orders.content != NOT_ON_OFFER).any())

    def as_single_trips(self) -> Trips:
        lines = len(self._orders.content)
        kept = np.sort(self._random.permutation(len(self))[: max(len(self) * min(lines, MOST_LINES) // lines, 1)])
        return self._orders.only(kept)

    def as_carts_of(self, result: Result) -> Trips:
        """Make trips of a result's carts. The parts of a split order ride with the first."""
        cart_of = {name: cart for cart, route in reversed([*enumerate(result.routes)]) for name in route.orders or ()}
        cart = np.unique([cart_of.get(each.id, -1) for each in self._problem.orders.asked], return_inverse=True)[1]
        return self._orders.joined(np.argsort(cart, kind="stable"), bounds_of(np.bincount(cart)))
