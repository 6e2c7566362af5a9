"""Sorting stops by aisle and then by depth, in time linear in the stops and aisles."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints, inner, variable

_FEW = 12
_MOVES_PER_STOP = 8
_DEPTH_BITS = 40


class StopBuffer(NamedTuple):
    """One list's stops, with space to sort them. Fill `column` and `y`; sorting carries each `label` along."""

    column: Ints
    y: Floats
    label: Ints
    key: Ints
    tally: Ints
    spare_column: Ints
    spare_y: Floats
    spare_label: Ints


def allocate_stops(stops: int, columns: int) -> StopBuffer:
    ints = np.empty((6, max(stops, columns, 256) + 2), np.int64)
    floats = np.empty((2, stops))
    return StopBuffer(ints[0], floats[0], ints[1], ints[2], ints[3], ints[4], floats[1], ints[5])


@inner
def sort_stops(stops: StopBuffer, count: int) -> None:
    """A stable sort of the first `count` stops."""
    if count > _FEW:
        _key_by_bucket(stops, count)
        _distribute(stops, count, count)
    if not _insert(stops, count, _MOVES_PER_STOP * count):
        _radix_sort(stops, count)
        _insert(stops, count, count * count)


@inner
def _extent(stops: StopBuffer, count: int) -> tuple[int, int, float, float]:
    """The first column, the number of columns, the least y, and the scale that brings depths below 1."""
    left = right = stops.column[0]
    low = high = stops.y[0]
    for i in range(count):
        left, right = min(left, stops.column[i]), max(right, stops.column[i])
        low, high = min(low, stops.y[i]), max(high, stops.y[i])
    return left, right - left + 1, low, 0.999 / max(high - low, 1e-300)


@inner
def _key_by_bucket(stops: StopBuffer, count: int) -> None:
    """Give each aisle as many buckets, of equal depth, as it has stops."""
    left, columns, low, scale = _extent(stops, count)
    first = stops.tally
    for column in range(columns + 1):
        first[column] = 0
    for i in range(count):
        first[stops.column[i] - left + 1] += 1
    for column in range(columns):
        first[column + 1] += first[column]
    for i in range(count):
        column = stops.column[i] - left
        buckets = first[column + 1] - first[column]
        stops.key[i] = first[column] + int((stops.y[i] - low) * scale * buckets)


@inner
def _distribute(stops: StopBuffer, count: int, keys: int) -> None:
    """A counting sort by `key`."""
    place = stops.tally
    for key in range(keys + 1):
        place[key] = 0
    for i in range(count):
        place[stops.key[i] + 1] += 1
        stops.spare_column[i] = stops.column[i]
        stops.spare_y[i] = stops.y[i]
        stops.spare_label[i] = stops.label[i]
    for key in range(keys):
        place[key + 1] += place[key]
    for i in range(count):
        to = place[stops.key[i]]
        place[stops.key[i]] = to + 1
        stops.column[to] = stops.spare_column[i]
        stops.y[to] = stops.spare_y[i]
        stops.label[to] = stops.spare_label[i]


@inner
def _insert(stops: StopBuffer, count: int, moves: int) -> bool:
    """An insertion sort that gives up, returning False, once it has used its `moves`."""
    columns, ys, labels = stops.column, stops.y, stops.label
    for i in range(1, count):
        column, y, label = columns[i], ys[i], labels[i]
        to = i
        while to > 0 and (columns[to - 1] > column) | ((columns[to - 1] == column) & (ys[to - 1] > y)):
            columns[to], ys[to], labels[to] = columns[to - 1], ys[to - 1], labels[to - 1]
            to -= 1
        columns[to], ys[to], labels[to] = column, y, label
        moves -= i - to
        if moves < 0:
            return False
    return True


@inner
def _radix_sort(stops: StopBuffer, count: int) -> None:
    """Sort nearly into order, in linear time even where the stops crowd into a few buckets."""
    left, _, low, scale = _extent(stops, count)
    for shift in range(0, _DEPTH_BITS + 24, 8):
        for i in range(count):
            depth = int((stops.y[i] - low) * scale * (1 << _DEPTH_BITS))
            stops.key[i] = (((stops.column[i] - left) << _DEPTH_BITS | depth) >> shift) & 255
        _distribute(stops, count, variable(256))
