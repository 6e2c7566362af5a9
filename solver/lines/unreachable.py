"""Which picks a walk can take in, where ways are closed, one-way or not connected."""

from bisect import bisect
from collections.abc import Callable

import numpy as np

from ...schemas import ErrorCode, RequestError
from ...schemas.errors import quoted
from ..effort import Effort
from ..floors.anchors import anchors_of
from ..floors.components import ComponentPlaces, Components, components_of, spots_of
from ..floors.floor import Floor
from ..jit import Flags, Ints, Records, kernel
from ..wave import Wave

_REACHED, _NO_WAY_THERE, _NO_WAY_ON, _EXCLUDED, _OUT_OF_TURN, _NO_WAY_TO_THE_END = range(-1, 5)
_CAUSES = (
    "no open way leads from the start to this place",
    "this place can be reached, but no open way leads on from it to the end",
    "one-way aisles allow no single walk through both this place and the list's other picks",
    "one-way aisles allow no walk that takes in this place in the turn that its rank gives it",
    "no open way leads from the list's start to its end",
)
_SECONDS_A_COMPONENT = 1e-8
_COMPONENTS_IN_A_SLICE = 2_000_000


def unreachable(
    floor: Floor, wave: Wave, name_of: Callable[[int], str], effort: Effort, needs_one: bool = True
) -> dict[int, str]:
    """Return the picks that must be left out, with the cause.

    With `needs_one`, raise where no list can reach its end, or no pick leads on to it.
    """
    if floor.grid and floor.two_way and not floor.closures:
        return {}
    picks = spots_of(floor, anchors_of(floor.lanes, wave.lane, wave.position))
    start, end = (
        spots_of(floor, anchors_of(floor.lanes, each["lane"].copy(), each["position"].copy()))
        for each in (wave.start, wave.end)
    )
    owner, stranded = wave.list_of_pick(), _stranded(floor, wave.start) | _stranded(floor, wave.end)
    cause = np.where(picks.component == start.component[owner], _REACHED, _NO_WAY_THERE)
    connected = start.component == end.component
    if not floor.two_way:
        _follow_one_ways(floor, wave, picks, start, end, cause, connected, effort)
    # The inside of a closed stretch leads nowhere, not even to itself.
    connected &= np.isfinite(start.progress) & np.isfinite(end.progress)
    cause[stranded[owner]] = _NO_WAY_THERE

    apart = (wave.start["x"] != wave.end["x"]) | (wave.start["y"] != wave.end["y"])
    cause[(~connected | (stranded & apart))[owner]] = _NO_WAY_TO_THE_END
    if needs_one and len(cause) and (cause == _NO_WAY_TO_THE_END).all():
        message = f"no open way leads from the start of {quoted(name_of(owner[0]))} to its end"
        raise RequestError(ErrorCode.UNREACHABLE_END, message)
    if needs_one and (cause == _NO_WAY_ON).any() and not (cause == _REACHED).any() and not floor.closures:
        raise RequestError(ErrorCode.UNREACHABLE_END, "the one-way aisles leave no way from any pick to the end")
    if wave.rank is not None and not floor.two_way:
        _keep_turns(wave, picks, cause)
    return {pick: _CAUSES[cause[pick]] for pick in np.flatnonzero(cause != _REACHED).tolist()}


def check_some_end_is_reached(floor: Floor, lists: Wave, names: list[str], effort: Effort) -> None:
    """Raise if none of the lists can get from its start to its end, whatever it is to pick."""
    start = lists.start
    at_the_starts = Wave(start["lane"].copy(), start["position"].copy(), np.arange(len(lists) + 1), start, lists.end)
    unreachable(floor, at_the_starts, names.__getitem__, effort)


def _keep_turns(wave: Wave, picks: ComponentPlaces, cause: Ints) -> None:
    """Reject the picks whose rank a walk with no way back cannot keep.

    The walk takes in the longest run of picks whose ranks never fall.
    """
    assert wave.rank is not None
    owner = wave.list_of_pick()
    along = np.lexsort((wave.rank, picks.progress, picks.component, owner))
    along = along[cause[along] == _REACHED]
    falls = (np.diff(wave.rank[along]) < 0) & (np.diff(owner[along]) == 0)
    owners = owner[along]
    for each in np.unique(owners[1:][falls]).tolist():
        own = along[np.searchsorted(owners, each) : np.searchsorted(owners, each + 1)]
        ends, lengths = list[int](), []  # The lowest last rank of a run of each length; and each pick's own run.
        for rank in wave.rank[own].tolist():
            lengths.append(bisect(ends, rank))
            ends[lengths[-1] : lengths[-1] + 1] = [rank]
        wanted = len(ends) - 1
        for pick, length in zip(own[::-1].tolist(), lengths[::-1], strict=True):
            if length == wanted:
                wanted -= 1
            else:
                cause[pick] = _OUT_OF_TURN


def _stranded(floor: Floor, terminals: Records) -> Flags:
    """Flag the terminals that lie beside the aisles, behind a closure.

    No lane leads there, so the shortest walks cannot tell.
    """
    stranded = np.zeros(len(terminals), bool)
    for x, y, side in floor.closed_beside:
        stranded |= (side * (terminals["x"] - x) > 1e-6) & (abs(terminals["y"] - y) <= 1e-6)
    return stranded


def _follow_one_ways(
    floor: Floor,
    wave: Wave,
    picks: ComponentPlaces,
    start: ComponentPlaces,
    end: ComponentPlaces,
    cause: Ints,
    connected: Flags,
    effort: Effort,
) -> None:
    """Settle the lists that leave their start's component, or begin inside a stretch that they cannot come back to."""
    components = floor.memo(components_of)
    leaves = ~connected | components.is_stretch[start.component]
    leaves[wave.list_of_pick()[cause != _REACHED]] = True
    lists, count = np.flatnonzero(leaves & (wave.sizes > 0)), len(components.is_stretch)
    if not len(lists):
        return
    effort.require(_SECONDS_A_COMPONENT * count * len(lists), "following the one-way aisles")
    size, work = 1 + _COMPONENTS_IN_A_SLICE // count, np.empty((4, count), np.int64)
    for begin in range(0, len(lists), size):
        _follow(components, wave.first, lists[begin : begin + size], picks, start, end, cause, connected, *work)
        effort.give_way()


@kernel
def _follow(
    components: Components,
    first: Ints,
    lists: Ints,
    picks: ComponentPlaces,
    start: ComponentPlaces,
    end: ComponentPlaces,
    cause: Ints,
    connected: Flags,
    lines: Ints,
    most: Ints,
    previous: Ints,
    leads_on: Ints,
) -> None:
    """Find each list's walk that takes in the most picks, and note why the other picks are left out.

    The walk with the most picks is a longest path through the components, which have no cycle.
    """
    for each in lists:
        source, target = start.component[each], end.component[each]
        for component in range(len(lines)):
            lines[component], most[component], leads_on[component] = 0, -1, component == target
        for pick in range(first[each], first[each + 1]):
            component, progress = picks.component[pick], picks.progress[pick]
            cause[pick] = _REACHED
            if component == source and progress < start.progress[each]:
                cause[pick] = _NO_WAY_THERE
            elif component == target and progress > end.progress[each]:
                cause[pick] = _NO_WAY_ON
            else:
                lines[component] += 1

        most[source], previous[source] = lines[source], -1
        for component in range(source, len(lines)):
            for following in components.leads_to[components.first[component] : components.first[component + 1]]:
                if most[component] >= 0 and most[component] + lines[following] > most[following]:
                    most[following], previous[following] = most[component] + lines[following], component
        for component in range(target - 1, source - 1, -1):
            for following in components.leads_to[components.first[component] : components.first[component + 1]]:
                leads_on[component] |= leads_on[following]
        connected[each] = most[target] >= 0 and (source != target or start.progress[each] <= end.progress[each])

        component = target if connected[each] else -1
        while component >= 0:
            lines[component], component = -1, previous[component]  # Marks the path.
        for pick in range(first[each], first[each + 1]):
            component = picks.component[pick]
            if cause[pick] == _REACHED and lines[component] >= 0:
                cause[pick] = _NO_WAY_THERE if most[component] < 0 else _EXCLUDED if leads_on[component] else _NO_WAY_ON
