"""Which picks a walk can take in, where ways are closed, one-way or not connected."""

import numpy as np

from ...schemas import ErrorCode, RequestError
from ...schemas.errors import quoted
from ..floors import walks
from ..floors.floor import Floor
from ..jit import Flags, Floats, Ints, Records
from ..wave import Wave

_CAUSES = (
    "no open way leads from the start to this place",
    "this place can be reached, but no open way leads on from it to the end",
    "one-way aisles allow no single walk through both this place and the list's other picks",
)


def unreachable(floor: Floor, wave: Wave, names: list[str]) -> dict[int, str]:
    """The picks that must be left out, with the cause. Raises where the end itself is out of reach."""
    if floor.grid and floor.two_way and not floor.closures:
        return {}

    def connects(*places: Ints | Floats) -> Flags:
        return np.isfinite(walks.between(floor, *places))  # type: ignore[arg-type]

    start, end = ((each["lane"], each["position"]) for each in (wave.start, wave.end))
    stranded = _stranded(floor, wave.start) | _stranded(floor, wave.end)
    apart = (wave.start["x"] != wave.end["x"]) | (wave.start["y"] != wave.end["y"])
    no_way = ~connects(*start, *end) | (stranded & apart)
    cut_off = np.flatnonzero(no_way & (wave.sizes > 0))
    if len(cut_off):
        message = f"no open way leads from the start of {quoted(names[cut_off[0]])} to its end"
        raise RequestError(ErrorCode.UNREACHABLE_END, message)

    owner = wave.list_of_pick()
    reached = connects(start[0][owner], start[1][owner], wave.lane, wave.position) & ~stranded[owner]
    cause = np.where(reached, -1, 0)  # An index into _CAUSES, or -1 for none.
    if not floor.two_way:
        cause[(cause < 0) & ~connects(wave.lane, wave.position, end[0][owner], end[1][owner])] = 1
        if (cause == 1).any() and (cause >= 0).all() and not floor.closures:
            raise RequestError(ErrorCode.UNREACHABLE_END, "the one-way aisles leave no way from any pick to the end")
        # Where the end leads back to the start, any pick leads to any other.
        for each in np.flatnonzero(~connects(*end, *start)):
            picks = wave.first[each] + np.flatnonzero(cause[wave.first[each] : wave.first[each + 1]] < 0)
            cause[np.setdiff1d(picks, _longest_chain(floor, wave, picks))] = 2
    return {pick: _CAUSES[cause[pick]] for pick in np.flatnonzero(cause >= 0).tolist()}


def _stranded(floor: Floor, terminals: Records) -> Flags:
    """Those beside the aisles, behind a closure. No lane leads there, so the shortest walks cannot tell."""
    stranded = np.zeros(len(terminals), bool)
    for x, y, side in floor.closed_beside:
        stranded |= (side * (terminals["x"] - x) > 1e-6) & (abs(terminals["y"] - y) <= 1e-6)
    return stranded


def _longest_chain(floor: Floor, wave: Wave, picks: Ints) -> Ints:
    """The most picks that one walk can visit."""
    if not len(picks):
        return picks
    places = np.column_stack([wave.lane[picks], wave.position[picks]])
    spots, spot_of, lines = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    leads_to = np.isfinite(walks.matrix(floor, spots[:, 0].astype(np.int64), spots[:, 1].copy()))
    # A spot leads to no more spots than any spot that leads to it does.
    most, previous = np.zeros(len(spots), np.int64), np.full(len(spots), -1)
    for spot in np.argsort(-leads_to.sum(axis=1), kind="stable"):
        before = most * leads_to[:, spot]
        most[spot], previous[spot] = before.max() + lines[spot], before.argmax() if before.any() else -1
    chain = [int(most.argmax())]
    while previous[chain[-1]] >= 0:
        chain.append(int(previous[chain[-1]]))
    return picks[np.isin(spot_of.ravel(), chain)]
