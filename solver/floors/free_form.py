"""A floor of junctions and passages as lanes. Each passage is a lane, with the walk along it as position."""

import numpy as np

from ...schemas import Layout
from ...schemas.errors import invalid_layout, quoted
from ...schemas.limits import MAX_JUNCTIONS
from ..wave import bounds_of
from .grid import check_names_differ
from .lanes import BOTH_WAYS, DECIMALS, FORWARD, Lanes, Place


def lanes_of_passages(layout: Layout) -> tuple[list[str], Lanes, dict[str, Place]]:
    """The passages' names, their lanes, and the place of each junction that lies on one."""
    if layout.aisles or layout.cross_aisles:
        raise invalid_layout("passages", "give `aisles` and `cross_aisles`, or `junctions` and `passages`, not both")
    if not layout.passages:
        raise invalid_layout("passages", "a free-form layout needs at least one passage")
    first = bounds_of([len(passage.junctions) for passage in layout.passages])
    if first[-1] > 4 * MAX_JUNCTIONS:
        raise invalid_layout("passages", f"together they may pass at most {4 * MAX_JUNCTIONS:,} junctions")
    names = [passage.name for passage in layout.passages]
    check_names_differ("passages", names)
    check_names_differ("junctions", [junction.name for junction in layout.junctions])

    number = {junction.name: index for index, junction in enumerate(layout.junctions)}
    xy = np.array([(junction.x, junction.y) for junction in layout.junctions], np.float64).reshape(-1, 2)
    junctions, positions = [], []
    places: dict[str, Place] = {}
    for lane, passage in enumerate(layout.passages):
        field = f"passages[{lane}].junctions"
        if unknown := [name for name in passage.junctions if name not in number]:
            raise invalid_layout(field, f"there is no junction {quoted(unknown[0])}")
        junctions.append(np.array([number[name] for name in passage.junctions]))
        steps = np.hypot(*np.diff(xy[junctions[-1]], axis=0).T)
        if len({layout.junctions[each].storey for each in junctions[-1].tolist()}) > 1:
            if len(steps) > 1 or not passage.length:
                raise invalid_layout(field, "a passage between storeys needs just two junctions, and a `length`")
            steps[0] = passage.length
        stretch = passage.length / steps.sum() if passage.length and steps.any() else 1
        positions.append(np.cumsum([0, *steps * stretch]).round(DECIMALS))
        if passage.length and steps.any():
            positions[-1][-1] = passage.length  # The sum may fall short of it by rounding.
        if not np.diff(positions[-1]).all():
            raise invalid_layout(field, "two junctions in a row lie at the same point")
        places.update(zip(passage.junctions, [(lane, each) for each in positions[-1].tolist()], strict=True))

    way = np.array([FORWARD if passage.one_way else BOTH_WAYS for passage in layout.passages])
    onward = np.concatenate([np.diff(each, append=np.inf) for each in positions])
    return names, Lanes(first, way, np.concatenate(positions), np.concatenate(junctions), onward, xy), places
