"""From a survey to a layout: parallel aisles where all bins lie along one axis, and a free form otherwise."""

from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

from ....schemas import Aisle, Closure, Junction, Layout, Location, Passage, Point
from ....schemas.limits import MAX_CROSS_AISLES
from ....schemas.names import label
from .survey import CentreLine, Survey, X, Y, shared_beginning

Way = TypeVar("Way", float, CentreLine)  # A parallel aisle's x, or a passage.


def layout_of(survey: Survey) -> Layout:
    axes = {line.along for line, _ in survey.bins.values()}
    along = min(axes)
    ends = {end for line in survey.lines if line.along == along for end in (line.low, line.high)}
    rows = {line.at for line in survey.lines if line.along != along} | {min(ends), max(ends)}
    layout = _parallel(survey, along) if len(axes) == 1 and len(rows) <= MAX_CROSS_AISLES else _free_form(survey)
    layout.codes_go_on = survey.codes_go_on
    return layout


def _parallel(survey: Survey, along: int) -> Layout:
    """Build a layout of parallel aisles: the whole rectangle, with closures for what is not walked."""
    if along == X:
        text = "The aisles run along x, so x and y change places: a layout's aisles run along y."
        survey.guesses.add("axes_swapped", text)
    aisles: dict[float, list[CentreLine]] = defaultdict(list)
    crossing: dict[float, list[CentreLine]] = defaultdict(list)
    for line in survey.lines:
        (aisles if line.along == along else crossing)[line.at].append(line)
    xs = sorted(aisles)
    ends = [end for own in aisles.values() for line in own for end in (line.low, line.high)]
    ys = sorted({*(y for y in crossing if min(ends) <= y <= max(ends)), min(ends), max(ends)})
    names = _names(survey, xs, lambda line: line.at)

    closed = [Closure(names[x], between=gap) for x in xs for gap in _gaps(aisles[x], ys[0], ys[-1])]
    closed += [Closure(cross_aisle=y, between=gap) for y in ys for gap in _gaps(crossing.get(y, []), xs[0], xs[-1])]
    line, position, offset = survey.nearest_to_depot()
    depot = (
        Point(names[line.at], position, offset=offset)
        if line.along == along
        else Point(x=position, y=line.at, offset=offset)
    )
    locations = {code: Location(names[line.at], y) for code, (line, y) in survey.bins.items()}
    return Layout(
        aisles=[Aisle(names[x], x) for x in xs], cross_aisles=ys, depot=depot, closed=closed, locations=locations
    )


def _gaps(lines: list[CentreLine], low: float, high: float) -> list[tuple[float, float]]:
    gaps = []
    for line in sorted(lines):
        gaps.append((low, min(line.low, high)))
        low = max(low, line.high)
    return [(begin, end) for begin, end in [*gaps, (low, high)] if begin < end]


def _free_form(survey: Survey) -> Layout:
    names = _names(survey, survey.lines, lambda line: line)
    junctions: dict[tuple[float, float], Junction] = {}
    passages = []
    for line in survey.lines:
        crossing = [other for other in survey.lines if other.along != line.along and other.low <= line.at <= other.high]
        stops = {line.low, line.high, *(other.at for other in crossing if line.low < other.at < line.high)}
        through = []
        for position in sorted(stops):
            x, y = (line.at, position) if line.along == Y else (position, line.at)
            through.append(junctions.setdefault((x, y), Junction(f"{x:.10g},{y:.10g}", x, y)).name)
        passages.append(Passage(names[line], through, round(line.high - line.low, 9)))
    line, position, offset = survey.nearest_to_depot()
    depot = Point(names[line], round(position - line.low, 9), offset=offset)
    locations = {code: Location(names[line], round(y - line.low, 9)) for code, (line, y) in survey.bins.items()}
    return Layout(junctions=list(junctions.values()), passages=passages, depot=depot, locations=locations)


def _names(survey: Survey, ways: list[Way], way_of: Callable[[CentreLine], Way]) -> dict[Way, str]:
    """Name the ways that have bins after those, and number the others."""
    codes: dict[Way, list[str]] = defaultdict(list)
    for code, (line, _) in survey.bins.items():
        codes[way_of(line)].append(code)
    racked, others = sorted(codes), [way for way in ways if way not in codes]
    names = dict(zip(racked, _aisle_names([codes[way] for way in racked], survey.names), strict=True))
    return names | {way: f"way {number}" for number, way in enumerate(others, 1)}


def _aisle_names(groups: list[list[str]], given: dict[str, str]) -> list[str]:
    """Name each aisle as the table does, or by what its codes share, if that tells all apart; or else by a number."""
    names = []
    for codes in groups:
        shared = shared_beginning(codes)
        while shared and shared[-1].isdigit() and any(code[len(shared) : len(shared) + 1].isdigit() for code in codes):
            shared = shared[:-1]  # Half a number is no name.
        by_table = "/".join(sorted({given[code] for code in codes if given.get(code)}))
        names.append((by_table or shared).strip(" -_./")[:100])
    if all(names) and len(set(map(label, names))) == len(names):
        return names
    return [f"{number:02}" for number in range(1, len(groups) + 1)]
