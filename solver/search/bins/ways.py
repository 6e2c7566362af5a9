"""Listing every way to serve a few lines from the stock."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ... import engines
from ...effort import Effort
from ...jit import Floats
from ...lines.to_routes import distance_array
from ...lines.unreachable import unreachable
from ...model.problem import Problem
from ...model.stock import Takes
from ...wave import Wave, bounds_of

Row = tuple[int, int, int]  # A take: its line, option and amount.

_KICKS_A_WALK, _SECONDS_A_PICK_TO_SEARCH = 100, 1e-5
_FORECAST_AFTER_WALKS = 100  # Routing is given up on a forecast only after so many walks,
_FORECAST_BELOW_SHARE = 0.7  # or once less than this share of its time is left.
_MOST_TAKES_A_LINE, _MOST_AMOUNTS_A_BIN = 12, 64
MOST_OPTIONS = 3000


class TooManyWays(Exception):
    pass


class WayToServe(NamedTuple):
    stops: int  # A bit for each place and rank.
    usage: int  # What it draws on each contested limit, in fields of bits.
    takes: tuple[Row, ...]


NOTHING = WayToServe(0, 0, ())


class Ways:
    """Raises `TooManyWays` once it has looked at more than its allowance."""

    def __init__(self, problem: Problem, left: Sequence[int], contested: Collection[int], allowance: int) -> None:
        """Several of the lines could draw on each of the `contested` limits, and it has too little for them all."""
        self._problem, self._left, self._allowance = problem, left, allowance
        self._bit_of_stop: dict[tuple[int, float, int], int] = {}
        # Each field has a spare bit, which adding the headroom sets if and only if the limit is overdrawn.
        self._field, self._headroom, self._spare_bits, shift = dict[int, int](), 0, 0, 0
        for limit in contested:
            width, self._field[limit] = left[limit].bit_length(), shift
            self._headroom |= (1 << width) - 1 - left[limit] << shift
            self._spare_bits |= 1 << shift + width
            shift += width + 1

    def fits(self, usage: int) -> bool:
        """Return whether the stock allows this sum of two ways' usages."""
        return not (usage + self._headroom) & self._spare_bits

    def is_within(self, usage: int, other: int) -> bool:
        """Return whether one usage draws no more than another on every limit."""
        return ((other | self._spare_bits) - usage) & self._spare_bits == self._spare_bits

    def _count(self, ways: int) -> None:
        self._allowance -= ways
        if self._allowance < 0:
            raise TooManyWays

    def to_serve(self, line: int, amount: int) -> list[WayToServe]:
        """List the ways to draw so much for a line."""
        lines, options = self._problem.lines, self._problem.supply.options
        own = slice(int(lines.first_option[line]), int(lines.end_option[line]))
        if own.stop - own.start > MOST_OPTIONS:
            raise TooManyWays
        rank, limits = lines.picks[line].rank, options.limits[own].tolist()
        left = {limit: self._left[limit] for three in limits for limit in three}
        places = zip(options.lane[own].tolist(), options.position[own].tolist(), strict=True)
        bits = [1 << self._bit_of_stop.setdefault((*place, rank), len(self._bit_of_stop)) for place in places]
        fields = [sum(1 << self._field[each] for each in three if each in self._field) for three in limits]
        fullest_first = sorted(range(len(limits)), key=lambda at: -min(left[each] for each in limits[at]))

        def extended(way: WayToServe, missing: int, begin: int) -> Iterator[WayToServe]:
            if not missing:
                yield way
                return
            if len(way.takes) == _MOST_TAKES_A_LINE:
                raise TooManyWays
            for turn in range(begin, len(limits)):
                at = fullest_first[turn]
                most = min(missing, *(left[each] for each in limits[at]))
                # Taking less than a bin could give helps only where another line wants the rest.
                is_worth_sparing = fields[at] and turn + 1 < len(limits)
                if is_worth_sparing and most > _MOST_AMOUNTS_A_BIN:
                    raise TooManyWays
                for taken in range(most, 0 if is_worth_sparing else max(most - 1, 0), -1):
                    self._count(1)
                    for each in limits[at]:
                        left[each] -= taken
                    takes = (*way.takes, (line, own.start + at, taken))
                    yield from extended(
                        WayToServe(way.stops | bits[at], way.usage + taken * fields[at], takes),
                        missing - taken,
                        turn + 1,
                    )
                    for each in limits[at]:
                        left[each] += taken

        return list(extended(NOTHING, amount, 0))

    def combined(self, these: list[WayToServe], those: list[WayToServe]) -> list[WayToServe]:
        """List the ways to serve both of two sets of lines. Of ways that stop and draw alike, the shortest is kept."""
        self._count(len(these) * len(those))
        found: dict[tuple[int, int], WayToServe] = {}
        for one in these:
            for other in those:
                key = one.stops | other.stops, one.usage + other.usage
                known = found.get(key)
                if len(one.takes) + len(other.takes) < len(known.takes) if known else self.fits(key[1]):
                    found[key] = WayToServe(*key, one.takes + other.takes)
        return list(found.values())


def distances_of_ways(
    problem: Problem, ways: list[WayToServe], order: list[int], effort: Effort
) -> tuple[Floats, bool] | None:
    """Route ways, each from and to where its `order` is picked, as `shortest_distances` does."""
    keys = [(way.stops, 0 if problem.has_carts else each) for way, each in zip(ways, order, strict=True)]
    sample = {key: at for at, key in enumerate(keys)}
    takes = [ways[at].takes for at in sample.values()]
    rows, first = Takes.from_rows([row for each in takes for row in each]), bounds_of(list(map(len, takes)))
    found = shortest_distances(problem, problem.wave_of(rows, first, np.array(order)[[*sample.values()]]), effort)
    number = {key: at for at, key in enumerate(sample)}
    return found and (found[0][[number[key] for key in keys]], found[1])


def seconds_to_route(problem: Problem, wave: Wave) -> float:
    """Forecast the seconds that `shortest_distances` takes, with no look at the clock."""
    proving = engines.seconds_to_prove(problem.floor, wave)
    return float(np.where(proving < np.inf, proving, _SECONDS_A_PICK_TO_SEARCH * wave.sizes).sum())


def shortest_distances(problem: Problem, wave: Wave, effort: Effort) -> tuple[Floats, bool] | None:
    """Return each list's distance, and whether all are proven; or None where that would take too long.

    A list whose picks exclude each other has an infinite distance.
    """
    floor, is_possible = problem.floor, np.ones(len(wave), bool)
    if not (floor.two_way or problem.has_carts):
        is_possible[wave.list_of_pick()[[*unreachable(floor, wave, str, effort, needs_one=False)]]] = False
    if effort.work and seconds_to_route(problem, wave) > effort.left_to_prove():
        return None
    # In a shuffled order, the first few lists foretell how long all will take.
    lists = np.random.default_rng(0).permutation(np.flatnonzero(is_possible))
    distance, is_proven, done, began = np.full(len(wave), np.inf), True, 0, effort.spent
    while done < len(lists):
        some = lists[done : done + min(8 + 2 * done, 1024)]
        part = wave.of_lists(some)[0]
        tours = engines.route(floor, part, "auto", effort.part(effort.left(), _KICKS_A_WALK * len(some)))
        distance[some], is_proven, done = (
            distance_array(part, tours),
            is_proven and bool(tours.optimal.all()),
            done + len(some),
        )
        forecast = (effort.spent - began) / done * (len(lists) - done)
        is_trusted = done > _FORECAST_AFTER_WALKS or effort.left() < _FORECAST_BELOW_SHARE * effort.seconds
        if done < len(lists) and is_trusted and forecast > effort.left():
            return None
    return distance, is_proven
