"""A floor drawn in characters, for the terminal."""

import shutil
from itertools import pairwise
from string import ascii_lowercase

import numpy as np

from ...schemas.errors import printable
from ...solver.facade import FloorPlan
from ..terminal import counted, print_table, say
from .samples import Mark

_ROWS = 21
_DEPOT = "@"


class _Canvas:
    def __init__(self, plan: FloorPlan) -> None:
        points = np.vstack([plan.junctions, plan.depot])
        self._low, span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
        most = max(shutil.get_terminal_size().columns, 40) - 8
        # An equal number of characters for each aisle keeps evenly spaced aisles even.
        gaps = len(plan.aisles) - 1
        width = min(most // gaps, 8) * gaps if plan.parallel and 0 < gaps <= most else most
        # A character is about twice as tall as it is wide. Slanting aisles need their true angle to be told apart.
        self._rows = _ROWS if plan.parallel else int(np.clip(width * span[1] / span[0] / 2, _ROWS, 2 * _ROWS))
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


def print_sketch(plan: FloorPlan, marks: list[Mark]) -> None:
    canvas = _Canvas(plan)
    for way in plan.ways:
        for start, end in pairwise(way.corners.tolist()):
            canvas.line(canvas.cell(*start), canvas.cell(*end))
    for x, y in plan.junctions.tolist():
        canvas.put(x, y, "+")
    for way in plan.ways:
        for start, end in pairwise(way.corners[:: way.direction]) if way.direction else ():
            (across, up), (x, y) = end - start, (start + end) / 2
            canvas.put(x, y, "<>"[int(across > 0)] if abs(across) > abs(up) else "v^"[int(up > 0)])
    canvas.put(*plan.depot, _DEPOT)
    signs: dict[tuple[int, int], str] = {}
    for mark in marks:
        canvas.put(mark.x, mark.y, signs.setdefault(canvas.cell(mark.x, mark.y), ascii_lowercase[len(signs) % 26]))
    for aisle in plan.aisles if plan.parallel else ():
        canvas.label(aisle.corners[0, 0], printable(aisle.name, 10))

    width, depth = np.ptp(plan.junctions, axis=0).tolist()
    unit = f" {plan.unit}".rstrip()
    aisles = counted(len(plan.aisles), "aisle")
    size = f"{width:g}{unit} wide and {depth:g}{unit} deep"
    say(f"{aisles}, {size}. The front is at the bottom, and {_DEPOT} is the depot.")
    print("", *("".join(row).rstrip() for row in canvas.cells), "", sep="\n")
    if marks:
        rows = [(signs[canvas.cell(mark.x, mark.y)], mark.code, mark.aisle, f"{mark.position:g}") for mark in marks]
        print_table(["", "Code", "Aisle", "y"], rows, text_columns=3)
    else:
        say("It has no location codes, so picks need an aisle and a y.")
