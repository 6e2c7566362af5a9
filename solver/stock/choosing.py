"""Better bins for one walk: by trying every choice, by branch and bound, or by a search."""

import math
from collections.abc import Collection, Sequence
from itertools import compress, pairwise

import numpy as np

from .. import engines
from ..effort import Effort
from ..floors import walks
from ..floors.floor import Floor
from ..jit import Records
from ..lines.unreachable import unreachable
from .inventory import Inventory
from .needs import Choice, Needs, Place
from .search import searched_bins
from .visits import Visit, wave_of

_FEW_CHOICES, _MOST_CHOICES = 64, 3000  # All are tried: where branch and bound could do instead, and where not.
_MOST_VISITS_TRIED = 60_000
_KICKS_A_VISIT = 30
_FIRST_BRANCHING_SECONDS = 0.15  # Most lists are proven by then. The others first get a good walk from the search,
_SEARCH_SHARE, _SEARCH_SECONDS_A_BIN = 0.4, 5e-5  # in at most this share of their time, and so much for each bin.
_ROUTING_SHARE = 0.1


class Walk:
    """The best visits so far, in walking order."""

    def __init__(self, floor: Floor, inventory: Inventory, start: Records, end: Records, step_length: float) -> None:
        """Each visit counts as so much of a walk."""
        self._floor, self._inventory, self._start, self._end = floor, inventory, start, end
        self._step_length = step_length
        self.visits: list[Visit] = []
        self.length, self._merit = math.inf, (math.inf, 0, 0)

    def choose(self, visits: list[Visit], barred: Collection[int], effort: Effort) -> bool:
        """Take other bins in place of these, unless none are better. Returns whether that is proven."""
        self.visits = visits
        self._inventory.put_back(visits)
        needs = Needs(self._inventory, visits, barred)
        is_proven = self._improve(needs, effort) and needs.has_every_bin
        self._inventory.take(self.visits)
        return is_proven

    def _improve(self, needs: Needs, effort: Effort) -> bool:
        may_branch = bool(self._floor.grid and self._floor.two_way and not needs.has_ranks)
        most = min(_FEW_CHOICES if may_branch else _MOST_CHOICES, _MOST_VISITS_TRIED // len(self.visits))
        choices = None if needs.share_bins else needs.every_choice(min(most, int(2e4 * max(effort.seconds, 0)) + 1))
        if choices and self._try_all(needs, choices, effort):
            return True
        self._try([self.visits], effort)
        if may_branch:
            demand, places = needs.demand(self._start, self._end)
            if covering := engines.covering(self._floor, demand, self.length):
                return self._branch(needs, covering, places, len(demand.item), effort)
        self._search(needs, effort.part((1 - 2 * _ROUTING_SHARE) * effort.left(), effort.work))
        return False

    def _branch(self, needs: Needs, covering: engines.Covering, places: list[Place], bins: int, effort: Effort) -> bool:
        def run(walks_allowed: float, to_beat: float) -> bool:
            if (is_passed := covering.run(walks_allowed, to_beat, effort)) is not None:
                self._try([needs.served(needs.with_few_stops(set(compress(places, is_passed.tolist()))))], effort)
            return covering.is_done and self.length <= covering.length * (1 + 1e-7)

        # At first it may find a walk that is only as short, whose places may then allow fewer stops.
        if run(_FIRST_BRANCHING_SECONDS / covering.seconds_a_walk, math.inf):
            return True
        seconds = (1 - 2 * _ROUTING_SHARE) * effort.left()
        if effort.by_the_clock:
            seconds = min(_SEARCH_SHARE * seconds, _SEARCH_SECONDS_A_BIN * bins)
        self._search(needs, effort.part(seconds, effort.work))
        return run(effort.work or math.inf, self.length)

    def _try_all(self, needs: Needs, choices: Sequence[Choice], effort: Effort) -> bool:
        """Unless their routes cannot all be proven in time."""
        sample = wave_of([self.visits], self._start, self._end)
        if len(choices) > 1 and len(choices) * engines.seconds_to_prove(self._floor, sample)[0] > effort.left() / 2:
            return False
        return self._try([needs.served(each) for each in choices], effort, proving=effort.left()) or len(choices) == 1

    def _search(self, needs: Needs, effort: Effort) -> None:
        found = searched_bins(self._floor, self._inventory, needs, self._start, self._end, effort)
        if found and (visits := needs.served(found[0])):
            turn = {place: at for at, place in enumerate(found[1])}
            visits.sort(key=lambda each: turn[each.lane, each.position, each.pick.rank])
            self._try([visits], effort)

    def _try(self, rivals: Sequence[list[Visit] | None], effort: Effort, proving: float | None = None) -> bool:
        """Keep the best of these, routed or as it stands. Returns whether all their routes are proven."""
        floor, lists = self._floor, [each for each in rivals if each]
        wave = wave_of(lists, self._start, self._end)
        if not floor.two_way and (cut_off := unreachable(floor, wave, str, effort, needs_one=False)):
            spoilt = set(wave.list_of_pick()[[*cut_off]].tolist())
            return self._try([each for at, each in enumerate(lists) if at not in spoilt], effort, proving)
        if not lists:
            return False
        seconds = _ROUTING_SHARE * effort.seconds
        limits = effort.part(seconds, _KICKS_A_VISIT * len(wave.lane), proving or seconds)
        tours = engines.route(floor, wave, "auto", limits)
        if not tours.optimal.all() and len(lists) == 1:
            as_given = wave.by_rank(np.arange(len(wave.lane)))
            if (length := walks.lengths(floor, wave, as_given, effort)[0]) < tours.length[0]:
                tours.order[:], tours.length[0] = as_given, length
        for visits, length, (begin, end) in zip(
            lists, tours.length.tolist(), pairwise(wave.first.tolist()), strict=True
        ):
            cost = float(f"{length + self._step_length * len(visits):.11g}")
            if cost <= self._merit[0]:
                merit = cost, len({(each.lane, each.position, each.pick.rank) for each in visits}), len(visits)
                if merit < self._merit:
                    self.visits = [visits[each - begin] for each in tours.order[begin:end].tolist()]
                    self.length, self._merit = length, merit
        return bool(tours.optimal.all())
