"""From a survey to a layout: parallel aisles where all bins lie along one axis, and a free form otherwise."""

from collections import defaultdict

from ....schemas import Aisle, Closure, Junction, Layout, Location, Passage, Point
from ....schemas.limits import MAX_CROSS_AISLES
from .survey import CentreLine, Survey, X, Y, aisle_names


def layout_of(survey: Survey) -> Layout:
    axes = {survey.lines[line].along for line, _ in survey.bins.values()}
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
    spans: list[dict[float, list[CentreLine]]] = [
        defaultdict(list),
        defaultdict(list),
    ]  # Of aisles and of cross-aisles.
    for line in survey.lines:
        spans[line.along != along][line.at].append(line)
    aisles, crossing = spans
    xs = sorted({*aisles})
    ends = [end for own in aisles.values() for line in own for end in (line.low, line.high)]
    ys = sorted({*(y for y in crossing if min(ends) <= y <= max(ends)), min(ends), max(ends)})
    codes: dict[float, list[str]] = defaultdict(list)
    for code, (index, _) in survey.bins.items():
        codes[survey.lines[index].at].append(code)
    racked = [x for x in xs if x in codes]
    names = dict(zip(racked, aisle_names([codes[x] for x in racked], survey.names), strict=True))
    names |= {x: f"way {number}" for number, x in enumerate([x for x in xs if x not in names], 1)}

    closed = [Closure(names[x], between=gap) for x in xs for gap in _gaps(aisles[x], ys[0], ys[-1])]
    closed += [Closure(cross_aisle=y, between=gap) for y in ys for gap in _gaps(crossing.get(y, []), xs[0], xs[-1])]
    index, position, offset = survey.nearest_to_depot()
    line = survey.lines[index]
    depot = (
        Point(names[line.at], position, offset=offset)
        if line.along == along
        else Point(x=position, y=line.at, offset=offset)
    )
    locations = {code: Location(names[survey.lines[line].at], y) for code, (line, y) in survey.bins.items()}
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
    codes: dict[int, list[str]] = defaultdict(list)
    for code, (index, _) in survey.bins.items():
        codes[index].append(code)
    racked = sorted(codes, key=survey.lines.__getitem__)
    names = dict(zip(racked, aisle_names([codes[index] for index in racked], survey.names), strict=True))
    names |= {index: f"way {n}" for n, index in enumerate([i for i in range(len(survey.lines)) if i not in names], 1)}
    junctions: dict[tuple[float, float], Junction] = {}
    passages = []
    for index, line in enumerate(survey.lines):
        crossing = [other for other in survey.lines if other.along != line.along and other.low <= line.at <= other.high]
        through = []
        for position in sorted(
            {line.low, line.high, *(other.at for other in crossing if line.low < other.at < line.high)}
        ):
            x, y = (line.at, position) if line.along == Y else (position, line.at)
            through.append(junctions.setdefault((x, y), Junction(f"{x:.10g},{y:.10g}", x, y)).name)
        passages.append(Passage(names[index], through, round(line.high - line.low, 9)))
    index, position, offset = survey.nearest_to_depot()
    depot = Point(names[index], round(position - survey.lines[index].low, 9), offset=offset)
    locations = {code: Location(names[i], round(y - survey.lines[i].low, 9)) for code, (i, y) in survey.bins.items()}
    return Layout(junctions=list(junctions.values()), passages=passages, depot=depot, locations=locations)
