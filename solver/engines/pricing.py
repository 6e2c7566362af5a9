"""The length of a cart's walk, as batching asks engines for it from compiled code, millions of times.

The wave's distinct spots are ranked once. A cart's spots are then found, in order, by setting and reading bits.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..floors.floor import Floor
from ..jit import Floats, Ints, inlined
from ..wave import Wave
from .binding import new_binding

_MOST_DENSE_WORDS = 24


class Pricer:
    """Gives compiled searches the length of any cart's walk.

    `data` is the engine's own named tuple, and `connect` its kernel that binds that to its price.
    """

    def __init__(
        self, data: Any, connect: Callable[[Ints, Any], None], spots: int, seconds: Callable[[float], float]
    ) -> None:
        self._data, self._connect = data, connect
        self.spots = spots  # How many distinct ones the wave has.
        self.seconds = seconds  # About how long the price of a cart with so many spots takes.

    def binding(self) -> Ints:
        """The argument that `price` takes. It is good for as long as this pricer is kept."""
        binding = new_binding()
        self._connect(binding, self._data)
        return binding


class SpotBits(NamedTuple):
    """The orders' spots as bits, so that a cart's are found in order. A spot's rank is 64 * word + bit."""

    first: Ints  # An order's spots are of_order[first[order]:first[order + 1]].
    of_order: Ints
    dense: Ints  # The same as a row of words for each order, where the words are few. Otherwise it has no rows.
    depot: int
    end: int
    extra: float  # The offsets of those two.
    bits: Ints
    words_in_use: Ints  # A bit for each word of `bits`.
    found: Ints


class DistinctSpots:
    """Where a wave's orders are picked, and the depot and the end, sorted by lane and position."""

    def __init__(self, floor: Floor, orders: Wave) -> None:
        self._orders, self._extra = orders, floor.depot.extra + floor.end.extra
        lane = np.append(orders.lane, [floor.depot.lane, floor.end.lane])
        position = np.append(orders.position, [floor.depot.position, floor.end.position])
        places, spot = np.unique(lane + 1j * position, return_inverse=True)  # Complex numbers sort as pairs do.
        self.lane: Ints = places.real.astype(np.int64)
        self.position: Floats = places.imag.copy()
        self._of_pick, self.depot, self.end = spot[:-2], int(spot[-2]), int(spot[-1])

    def __len__(self) -> int:
        return len(self.lane)

    def ranked(self, rank: Ints) -> SpotBits:
        orders, words, of_order = self._orders, rank.max() // 64 + 1, rank[self._of_pick]
        dense = np.zeros((len(orders) if words <= _MOST_DENSE_WORDS else 0, words), np.int64)
        if len(dense):
            np.bitwise_or.at(dense, (orders.list_of_pick(), of_order >> 6), 1 << (of_order & 63))
        bits, words_in_use = np.zeros(words, np.int64), np.zeros(words // 64 + 1, np.int64)
        found = np.empty(len(self), np.int64)
        return SpotBits(
            orders.first,
            of_order,
            dense,
            int(rank[self.depot]),
            int(rank[self.end]),
            self._extra,
            bits,
            words_in_use,
            found,
        )


@inlined
def _mark(spots: SpotBits, spot: int) -> None:
    spots.bits[spot >> 6] |= 1 << (spot & 63)
    spots.words_in_use[spot >> 12] |= 1 << (spot >> 6 & 63)


@inlined
def mark_cart(spots: SpotBits, members: Ints, count: int) -> bool:
    """Set the bits of a cart's spots and of the depot. A cart without picks sets none, and gives False."""
    if len(spots.dense):
        for word in range(len(spots.bits)):
            bits = 0
            for order in members[:count]:
                bits |= spots.dense[np.uint64(order), word]
            spots.bits[word] = bits
            spots.words_in_use[0] |= (bits != 0) << word
        has_picks = spots.words_in_use[0] != 0
    else:
        has_picks = False
        for order in members[:count]:
            for spot in spots.of_order[spots.first[order] : spots.first[order + 1]]:
                _mark(spots, spot)
                has_picks = True
    if has_picks:
        _mark(spots, spots.depot)
        _mark(spots, spots.end)
    return has_picks


@inlined
def next_word(spots: SpotBits, group: int) -> tuple[int, int]:
    """Take the lowest word in use, from this group of 64 on. Returns -1 for it where none is left."""
    while not spots.words_in_use[group]:
        if group == len(spots.words_in_use) - 1:
            return -1, 0
        group += 1
    words = spots.words_in_use[group]
    word, spots.words_in_use[group] = 64 * group + trailing_zeros(words), words & (words - 1)
    bits, spots.bits[word] = spots.bits[word], 0
    return word, bits


@inlined
def find_spots(spots: SpotBits, members: Ints, count: int) -> int:
    """Write the cart's spots to `found`, in rank order, and count them."""
    mark_cart(spots, members, count)
    found, (word, bits) = 0, next_word(spots, 0)
    while word >= 0:
        while bits:
            spots.found[found], bits = 64 * word + trailing_zeros(bits), bits & (bits - 1)
            found += 1
        word, bits = next_word(spots, word >> 6)
    return found
