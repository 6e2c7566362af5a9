"""Coordinates that fit no other bin's, and are probably mistyped."""

import numpy as np

from .survey import Floats, Ints, Mask, X, Y

STRAY_BAYS = 8  # A lone place so many bays from the rest is no part of the floor.
_MOST_ALIKE = 2  # So many places may share one slip: the two sides of an aisle.
_IN_STEP = 0.25  # The share of a bay by which a place may be out of step with its neighbour.
_RARE = 0.15  # Where a larger share of the places is out of step, the racks are just uneven.


def far_outside(points: Floats) -> Mask:
    """The bins that lie alone, further from all others than the floor is long: 525 for 5.25."""
    far = np.zeros(len(points), bool)
    low, high = np.quantile(points[:, :2], [0.15, 0.85], axis=0, method="nearest")
    for axis in (X, Y):
        values = np.unique(points[:, axis])
        if len(values) < 3:
            continue
        gaps = np.diff(values, prepend=-np.inf, append=np.inf)
        least = max(STRAY_BAYS * np.quantile(gaps[1:-1], 0.5, method="lower"), (high - low).max())
        alone = (np.minimum(gaps[:-1], gaps[1:]) > least) & ((values < low[axis]) | (values > high[axis]))
        for value in values[alone][:100]:
            own = points[:, axis] == value
            far |= own & (len(np.unique(points[own, 1 - axis])) <= _MOST_ALIKE)
    return far


def out_of_step(row_of_bin: Ints, place: Floats, bay: float) -> Mask:
    """The bins in no rack row, and those at a place that no other row has and that is no bay from the next."""
    places, place_of_bin = np.unique(place, return_inverse=True)
    spots, spot_of_bin = np.unique(row_of_bin * len(places) + place_of_bin, return_inverse=True)
    row, at = np.divmod(spots, len(places))
    steps = np.where(np.diff(row) == 0, np.diff(places[at]), np.inf)
    nearest = np.minimum(np.append(np.inf, steps), np.append(steps, np.inf))
    odd = (np.bincount(at)[at] == 1) & (abs(nearest - bay) > _IN_STEP * bay)
    return (row_of_bin < 0) | (odd[spot_of_bin] & (odd.mean() <= _RARE))
