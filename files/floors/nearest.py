"""Bins that a table gives by x and y, each put at its nearest aisle of a layout."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...schemas import Bays, Layout, Location
from ...schemas.errors import quoted
from ...schemas.names import label
from ..bins.coordinates import BinCoordinates
from ..notes import InputError, Notes, counted

Floats = NDArray[np.float64]

_MOST_PAIRS = 10**9  # Of a place and a straight piece of passage.
_FAR = 2  # Times the usual distance.
_MOST_NAMED = 10


def at_nearest_aisles(
    bins: BinCoordinates, layout: Layout, bays: list[Bays] | None, notes: Notes
) -> dict[str, Location]:
    points = np.array(bins.points)[:, :2]
    if layout.passages:
        racked = {name for each in bays or () for name in each.aisles}
        names, along, away = _on_passages(bins, points, layout, racked)
    else:
        names, along, away = _in_aisles(bins, points, layout, notes)
    warn_of_bad_fits(bins, away, notes)
    return {code: Location(name, y) for code, name, y in zip(bins.codes, names, along.round(9).tolist(), strict=True)}


def warn_of_bad_fits(bins: BinCoordinates, away: Floats, notes: Notes, is_odd: NDArray[np.bool_] | None = None) -> None:
    """Name by their rows the bins that lie far from their aisle, and the other odd ones."""
    usual = float(np.median(away))
    is_far = away > _FAR * max(usual, float(np.quantile(away, 0.75))) + 1e-9
    kinds = [("bins_far_away", f"far from any aisle ({usual:.4g} is usual), and put at the nearest", is_far)]
    if is_odd is not None:
        kinds.append(("bins_out_of_line", "out of line with the others", is_odd & ~is_far))
    for code, fault, has_it in kinds:
        if len(found := np.flatnonzero(has_it)):
            worst = found[np.argsort(-away[found], kind="stable")][:_MOST_NAMED].tolist()
            named = "; ".join(map(bins.described, worst)) + ("; and more" if len(found) > _MOST_NAMED else "")
            text = f"{counted(len(found), 'bin')} {fault}. Check x and y in {bins.path.name}: {named}."
            notes.warn(code, text, file=bins.path.name, row=bins.rows[worst[0]], count=len(found))


def _in_aisles(bins: BinCoordinates, points: Floats, layout: Layout, notes: Notes) -> tuple[list[str], Floats, Floats]:
    """For each point, return the nearest parallel aisle, the y along it, and the distance to it."""
    aisles = sorted(layout.aisles, key=lambda aisle: aisle.x)
    if not aisles or not layout.cross_aisles:
        raise InputError("a layout needs `aisles` and `cross_aisles` before its bins can be placed")
    x, front = np.array([aisle.x for aisle in aisles]), layout.cross_aisles[0]
    back = np.array([front + aisle.length if aisle.length else layout.cross_aisles[-1] for aisle in aisles])
    middles = (x[:-1] + x[1:]) / 2
    if between := int(np.isin(points[:, 0].round(6), middles.round(6)).sum()):
        text = f"{counted(between, 'bin')} exactly between two aisles, and put at the left one. Give those an aisle."
        notes.warn("bins_between_aisles", text, file=bins.path.name, count=between)
    nearest = np.searchsorted(middles, points[:, 0])
    along = np.clip(points[:, 1], front, back[nearest])
    return (
        [aisles[each].name for each in nearest.tolist()],
        along,
        np.hypot(points[:, 0] - x[nearest], points[:, 1] - along),
    )


def _on_passages(
    bins: BinCoordinates, points: Floats, layout: Layout, racked: set[str]
) -> tuple[list[str], Floats, Floats]:
    """For each point, return the nearest passage, the position along it, and the distance to it."""
    junctions = {junction.name: junction for junction in layout.junctions}
    if len({junction.storey for junction in layout.junctions}) > 1 and not bins.zones:
        cause = "the layout has several storeys, so the table needs a column with the zone"
        raise InputError(f"{bins.path}: {cause}", file=bins.path.name)
    zones = np.array([label(zone) for zone in bins.zones])
    passages = [each for each in layout.passages if each.name in racked] or layout.passages
    if len(points) * sum(len(each.junctions) - 1 for each in passages) > _MOST_PAIRS:
        raise InputError(
            f"{bins.path}: with so many bins and passages, give each bin's aisle and y", file=bins.path.name
        )
    names, along, away = np.zeros(len(points), int), np.zeros(len(points)), np.full(len(points), np.inf)
    for number, passage in enumerate(passages):
        corners = np.array([(junctions[name].x, junctions[name].y) for name in passage.junctions if name in junctions])
        drawn, walked = np.hypot(*np.diff(corners.reshape(-1, 2), axis=0).T).sum(), 0.0
        allowed = zones == label(passage.zone) if bins.zones and passage.zone else True
        for start, end in pairwise(corners):
            length = max(float(np.hypot(*(end - start))), 1e-12)
            into = np.clip((points - start) @ (end - start) / length, 0, length)
            distance = np.hypot(*(points - start - np.outer(into / length, end - start)).T)
            nearer = (distance < away) & allowed
            names[nearer], away[nearer] = number, distance[nearer]
            along[nearer] = np.minimum((walked + into[nearer]) / max(drawn, 1e-12), 1) * (passage.length or drawn)
            walked += length
    if np.isinf(away).any():
        first = int(np.isinf(away).argmax())
        cause = f"{bins.path}, row {bins.rows[first]}: the layout has no zone {quoted(bins.zones[first])}"
        raise InputError(cause, file=bins.path.name, row=bins.rows[first])
    return [passages[each].name for each in names.tolist()], along, away
