"""A floor drawn in characters, for the terminal."""

import shutil
from itertools import pairwise
from string import ascii_lowercase

import numpy as np

from ...schemas.errors import printable
from ...solver import Floor
from ..terminal import counted, print_table, say
from .drawing import racked_lanes
from .samples import Mark

_ROWS = 21
_DEPOT = "@"


class _Canvas:
    def __init__(self, floor: Floor) -> None:
        points = np.vstack([floor.lanes.xy, [floor.depot.x, floor.depot.y]])
        self._low, span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
        most = max(shutil.get_terminal_size().columns, 40) - 8
        # An equal number of characters for each aisle keeps evenly spaced aisles even.
        gaps = len(floor.places.names) - 1
        width = min(most // gaps, 8) * gaps if floor.grid and 0 < gaps <= most else most
        # A character is about twice as tall as it is wide. Slanting aisles need their true angle to be told apart.
        self._rows = _ROWS if floor.grid else int(np.clip(width * span[1] / span[0] / 2, _ROWS, 2 * _ROWS))
        self._scale = np.array([width, self._rows - 1]) / span
        self.cells = [[" "] * (width + 8) for _ in range(self._rows + 1)]

    def cell(self, x: float, y: float) -> tuple[int, int]:
        column, row = np.rint((np.array([x, y]) - self._low) * self._scale).astype(int).tolist()
        return column + 2, self._rows - 1 - row

    def line(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        across, down = end[0] - start[0], end[1] - start[1]
        stroke = "|" if not across else "-" if not down else "\\" if across * down > 0 else "/"
        steps = abs(down) or abs(across) or 1
        for step in range(steps + 1):
            self.cells[start[1] + round(down * step / steps)][start[0] + round(across * step / steps)] = stroke

    def put(self, x: float, y: float, sign: str) -> None:
        column, row = self.cell(x, y)
        self.cells[row][column] = sign

    def label(self, x: float, text: str) -> None:
        """Below the drawing, where there is room."""
        row, begin = self.cells[-1], max(self.cell(x, self._low[1])[0] - len(text) // 2, 0)
        if not "".join(row[max(begin - 1, 0) :]).strip():
            row[begin : begin + len(text)] = text


def print_sketch(floor: Floor, marks: list[Mark]) -> None:
    canvas, lanes = _Canvas(floor), floor.lanes
    for lane in range(len(lanes.way)):
        for start, end in pairwise(lanes.xy[lanes.junction[lanes.marks(lane)]].tolist()):
            canvas.line(canvas.cell(*start), canvas.cell(*end))
    for x, y in lanes.xy.tolist():
        canvas.put(x, y, "+")
    for lane in np.flatnonzero(lanes.way).tolist():
        for start, end in pairwise(lanes.xy[lanes.junction[lanes.marks(lane)]][:: lanes.way[lane]]):
            (across, up), (x, y) = end - start, (start + end) / 2
            canvas.put(x, y, "<>"[int(across > 0)] if abs(across) > abs(up) else "v^"[int(up > 0)])
    canvas.put(floor.depot.x, floor.depot.y, _DEPOT)
    signs: dict[tuple[int, int], str] = {}
    for mark in marks:
        canvas.put(mark.x, mark.y, signs.setdefault(canvas.cell(mark.x, mark.y), ascii_lowercase[len(signs) % 26]))
    for name, x in zip(floor.places.names, floor.grid.x.tolist(), strict=True) if floor.grid else ():
        canvas.label(x, printable(name, 10))

    width, depth = np.ptp(lanes.xy, axis=0).tolist()
    aisles = counted(len(racked_lanes(floor)), "aisle")
    say(f"{aisles}, {width:g} wide and {depth:g} deep. The front is at the bottom, and {_DEPOT} is the depot.")
    print("", *("".join(row).rstrip() for row in canvas.cells), "", sep="\n")
    if marks:
        rows = [(signs[canvas.cell(mark.x, mark.y)], mark.code, mark.aisle, f"{mark.position:g}") for mark in marks]
        print_table(["", "Code", "Aisle", "y"], rows, text_columns=3)
    else:
        say("It has no location codes, so picks need an aisle and a y.")
