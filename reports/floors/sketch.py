"""A floor drawn in characters, for the terminal."""

from itertools import pairwise
from string import ascii_lowercase

import numpy as np

from ...files.notes import counted
from ...schemas.errors import printable
from ...solver.facade import FloorPlan
from ..text import aligned
from .labels import named_end_first, short_name, titles_of
from .lettering import Floats
from .samples import Mark

_ROWS = 21
_DEPOT, _END, _WALL, _STAIRS = "@", "$", "#", "%"
_TOP, _LEFT = 2, 4  # Rows and columns kept for names.


class _Canvas:
    def __init__(self, plan: FloorPlan, columns: int) -> None:
        points = np.vstack([plan.junctions, plan.depot, plan.end])
        self._low, span = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
        most = max(columns, 40) - 10
        # An equal number of characters for each aisle keeps evenly spaced aisles even.
        gaps = len(plan.aisles) - 1
        width = min(most // gaps, 8) * gaps if plan.parallel and 0 < gaps <= most else most
        # A character is about twice as tall as it is wide. Slanting aisles need their true angle to be told apart.
        self._rows = _ROWS if plan.parallel else int(np.clip(width * span[1] / span[0] / 2, _ROWS, 2 * _ROWS))
        self._scale = np.array([width, self._rows - 1]) / span
        self.cells = [[" "] * (width + 10) for _ in range(_TOP + self._rows + 1)]

    def cell(self, x: float, y: float) -> tuple[int, int]:
        column, row = np.rint((np.array([x, y]) - self._low) * self._scale).astype(int).tolist()
        return column + _LEFT, _TOP + self._rows - 1 - row

    def is_small(self, stretch: Floats) -> bool:
        """Whether a stretch is so short that leaving it out of the drawing would show no gap."""
        (column, row), (other_column, other_row) = self.cell(*stretch[0]), self.cell(*stretch[-1])
        return abs(column - other_column) <= 2 and abs(row - other_row) <= 1

    def line(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        across, down = end[0] - start[0], end[1] - start[1]
        stroke = "|" if not across else "-" if not down else "\\" if across * down > 0 else "/"
        steps = abs(down) or abs(across) or 1
        for step in range(steps + 1):
            self.cells[start[1] + round(down * step / steps)][start[0] + round(across * step / steps)] = stroke

    def put(self, x: float, y: float, sign: str) -> None:
        column, row = self.cell(x, y)
        self.cells[row][column] = sign

    def write(self, column: int, row: int, text: str) -> None:
        """Write text, but only if there is space for it."""
        begin, cells = max(column, 0), self.cells[min(max(row, 0), len(self.cells) - 1)]
        if not "".join(cells[max(begin - 1, 0) : begin + len(text) + 1]).strip():
            cells[begin : begin + len(text)] = text

    def name(self, corners: Floats, text: str) -> None:
        """Write an aisle's name just past its first corner."""
        (column, row), (next_column, next_row) = self.cell(*corners[0]), self.cell(*corners[-1])
        if abs(next_column - column) > 2 * abs(next_row - row):
            self.write(column - len(text) - 1 if column < next_column else column + 2, row, text)
        else:
            self.write(column - len(text) // 2, row + (1 if row >= next_row else -1), text)


def sketch_lines(plan: FloorPlan, marks: list[Mark], columns: int = 80) -> list[str]:
    """Draw the floor in so many columns of text, with a key above it and the marks listed below."""
    canvas, level = _Canvas(plan, columns), [way for way in plan.ways if way.storey is not None]
    pieces = [piece.tolist() for way in level for piece in way.pieces]
    for start, end in (pair for piece in pieces for pair in pairwise(piece)):
        canvas.line(canvas.cell(*start), canvas.cell(*end))
    for x, y in (corner for piece in pieces for corner in piece):
        canvas.put(x, y, "+")
    for way in level:
        for start, end in pairwise(way.corners[:: way.direction]) if way.direction else ():
            (across, up), (x, y) = end - start, (start + end) / 2
            canvas.put(x, y, "<>"[int(across > 0)] if abs(across) > abs(up) else "v^"[int(up > 0)])
    legend = {_DEPOT: "the depot"}
    for stretch in (each for each in plan.closed if canvas.is_small(each)):
        x, y = stretch.mean(axis=0)
        canvas.put(x, y, _WALL)
        legend[_WALL] = "a wall"
    for x, y in (corner for way in plan.ways if way.storey is None for corner in way.corners.tolist()):
        canvas.put(x, y, _STAIRS)
        legend[_STAIRS] = "stairs or a lift"
    signs: dict[tuple[int, int], str] = {}
    for mark in marks:
        canvas.put(mark.x, mark.y, signs.setdefault(canvas.cell(mark.x, mark.y), ascii_lowercase[len(signs) % 26]))
    if plan.end != plan.depot:
        canvas.put(*plan.end, _END)
        legend[_END] = "the end"
    canvas.put(*plan.depot, _DEPOT)
    for aisle in plan.aisles:
        canvas.name(named_end_first(plan, aisle), printable(short_name(aisle), 10))
    for title in titles_of(plan):
        column, row = canvas.cell(title.x, title.y)
        canvas.write(column, row - 1 - title.is_storey, printable(title.text, 20))

    unit, storeys = f" {plan.unit}".rstrip(), len({way.storey for way in level})
    width, depth = np.ptp(plan.junctions, axis=0).tolist()
    size = (
        f"{width:g}{unit} wide and {depth:g}{unit} deep"
        if storeys == 1
        else f"on {storeys} storeys, drawn side by side"
    )
    key = ", ".join(f"{sign} is {meaning}" for sign, meaning in legend.items())
    heading = f"{counted(len(plan.aisles), 'aisle')}, {printable(size)}. The front is at the bottom; {key}."
    picture = "\n".join("".join(row).rstrip() for row in canvas.cells).strip("\n").split("\n")
    if not marks:
        return [heading, "", *picture, "", "It has no location codes, so picks need an aisle and a y."]
    rows = [(signs[canvas.cell(mark.x, mark.y)], mark.code, mark.aisle, f"{mark.position:g}") for mark in marks]
    return [heading, "", *picture, "", *aligned(["", "Code", "Aisle", "y"], rows, text_columns=3)]
