"""A survey from a grid drawn in cells: blank for floor, # for a wall, @ for the depot, and any other text for a bay."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from ....schemas.errors import quoted
from ....schemas.limits import MAX_NAME_LENGTH
from ...notes import InputError, Notes, counted
from .corridors import Cell, Corridors
from .survey import CentreLine, Mask, Survey, X, Y

MOST_CELLS = 1_000_000
WALL, DEPOT = "#", "@"


def survey_of_grid(path: Path, rows: list[list[str]], size: float) -> Survey:
    """Find the aisles, bays and depot of a grid in cells. The grid's top is the back of the floor."""
    width = max(map(len, rows))
    if width * len(rows) > MOST_CELLS:
        raise InputError(
            f"{path}: the grid has {width * len(rows):,} cells; the limit is {MOST_CELLS:,}. Use larger ones.",
            file=path.name,
        )
    # There is a spare cell on every side, which is a wall unless a rack needs it.
    texts = {
        (x, len(rows) - y): text.strip() for y, row in enumerate(rows) for x, text in enumerate(row, 1) if text.strip()
    }
    depots = [cell for cell, text in texts.items() if text == DEPOT]
    bays = {cell: text[:MAX_NAME_LENGTH] for cell, text in texts.items() if text != DEPOT and text.strip(WALL)}
    if not bays:
        raise InputError(
            f"{path}: the grid has no bays. Write each one's code in its cell; {WALL} is a wall, {DEPOT} the depot.",
            file=path.name,
        )
    free = np.zeros((width + 2, len(rows) + 2), bool)
    free[1:-1, 1:-1] = True
    for cell in texts.keys() - set(depots):
        free[cell] = False

    guesses = Notes()
    guesses.add(
        "edge_is_wall", "The grid's edge is taken for a wall, and each bay is reached from its rack's long side."
    )
    along = _axes_of_racks(bays)
    if _open_edges(free, along):
        guesses.add("floor_added", "Racks at the grid's edge could not be reached, so a line of floor is added there.")
    faces, shut_in = _faces(free, bays, along)
    if not faces:
        raise InputError(f"{path}: no bay has floor beside it", file=path.name)
    corridors = Corridors(free)
    on_line = corridors.add_aisles(faces)
    corridors.connect(depots[:1])
    lines = {
        laid: CentreLine(line.along, *(_scaled(value, size) for value in line[1:]))
        for laid, line in corridors.cut_back().items()
    }

    places: dict[str, list[tuple[CentreLine, float]]] = defaultdict(list)
    for cell, line in on_line.items():
        places[bays[cell]].append((lines[line], _scaled(cell[line.along], size)))
    if shut_in:
        some = f"{counted(len(shut_in), 'bay')} such as {quoted(bays[shut_in[0]])}"
        guesses.add("bays_shut_in", f"{some} touch no floor, and are left out.")
    if twice := [code for code, own in places.items() if len({line for line, _ in own}) > 1]:
        some = f"{counted(len(twice), 'code')} such as {quoted(twice[0])}"
        guesses.add("codes_repeated", f"{some} stand in several aisles; the first counts.")
    if len(depots) > 1:
        guesses.add("several_depots", f"There are {len(depots)} cells with {DEPOT}; the first is the depot.")
    bins = {
        code: (own[0][0], float(np.mean([y for line, y in own if line == own[0][0]]))) for code, own in places.items()
    }
    depot = (_scaled(depots[0][X], size), _scaled(depots[0][Y], size)) if depots else None
    return Survey(list(lines.values()), bins, depot, guesses, codes_go_on=True)


def _scaled(cells: float, size: float) -> float:
    return round((cells - 1) * size, 9)


def _axes_of_racks(bays: dict[Cell, str]) -> dict[Cell, int]:
    """For each bay, the axis along which its rack is longer there. Where it is square, that of most others."""
    runs: list[dict[Cell, int]] = [{}, {}]
    for axis, (dx, dy) in enumerate(((1, 0), (0, 1))):
        for x, y in (cell for cell in bays if (cell[X] - dx, cell[Y] - dy) not in bays):
            run = [(x, y)]
            while (run[-1][X] + dx, run[-1][Y] + dy) in bays:
                run.append((run[-1][X] + dx, run[-1][Y] + dy))
            runs[axis] |= dict.fromkeys(run, len(run))
    usual = X if sum(runs[X].values()) > sum(runs[Y].values()) else Y
    # A double rack that is only a bay or two long still stands as its neighbours do.
    return {cell: 1 - usual if runs[1 - usual][cell] > max(runs[usual][cell], 2) else usual for cell in bays}


def _beside(cell: Cell, axis: int, side: int) -> Cell:
    """The neighbour to one side of a rack that runs along the axis."""
    return (cell[X], cell[Y] + side) if axis == X else (cell[X] + side, cell[Y])


def _open_edges(free: Mask, along: dict[Cell, int]) -> bool:
    """Add floor along any edge where a rack could not be reached, and return whether any was added.

    A workbook does not keep the blank cells past its last filled one.
    """
    opened = False
    for cell, axis in along.items():
        for side, edge in ((-1, 0), (1, free.shape[1 - axis] - 1)):
            if _beside(cell, axis, side)[1 - axis] == edge and not free[_beside(cell, axis, -side)]:
                free[(slice(1, -1), edge) if axis == X else (edge, slice(1, -1))] = opened = True
    return opened


def _faces(free: Mask, bays: dict[Cell, str], along: dict[Cell, int]) -> tuple[dict[Cell, tuple[int, int]], list[Cell]]:
    """Find each bay's aisle: its axis, and the side on which it lies. Also returns the bays that have none."""
    faces, shut_in = {}, []
    for cell in bays:
        choices = [
            (axis, side)
            for axis in (along[cell], 1 - along[cell])
            for side in (-1, 1)
            if free[_beside(cell, axis, side)]
        ]
        long_sides = [each for each in choices if each[0] == along[cell]]
        if choices:
            # A single rack with floor on both sides opens to where another rack faces it.
            opposite = [each for each in long_sides if len(long_sides) > 1 and _looks_at_a_bay(free, bays, cell, *each)]
            faces[cell] = (opposite or long_sides or choices)[0]
        else:
            shut_in.append(cell)
    return faces, shut_in


def _looks_at_a_bay(free: Mask, bays: dict[Cell, str], cell: Cell, axis: int, side: int) -> bool:
    for steps in range(1, 12):
        there = _beside(cell, axis, side * steps)
        if not 0 <= there[1 - axis] < free.shape[1 - axis] or not free[there]:
            return there in bays
    return False
