"""Several blocks against one and against fast-tsp; the search on a fishbone against proven optima and its peers."""

import random
import statistics
from pathlib import Path

from pickroute.cli import read_layout
from pickroute.schemas import Pick, PickList, Request
from pickroute.solver import solve

from .helpers import peers
from .helpers.harness import BAYS_IN_A_BLOCK, grid, report, side_by_side, timed, wave

SCALE = 500  # Of the fishbone's metres, to the whole numbers that the peers need.


def two_blocks() -> None:
    pairs = [[wave(grid(30, blocks), 200, 100, seed) for blocks in (1, 2)] for seed in range(12)]
    one, two = side_by_side(pairs, lambda pair: solve(pair[0]), lambda pair: solve(pair[1]))
    report("Two blocks / one block, (30, 100)", two / one, f"{two * 5e3:.0f} / {one * 5e3:.0f} µs a route", at_most=5)


def five_blocks(bays: int) -> None:
    layout, ours, theirs = grid(30, blocks=5, bays=bays), [], []
    for seed in range(100):
        request = wave(layout, 1, 100, seed)
        matrix = peers.matrix_of(layout, (request.pick_lists or [])[0])
        optimum = solve(request).distance
        ours.append(timed(solve, request))
        theirs.append(peers.fast_tsp_seconds_to(matrix, optimum))
    mine, mean = statistics.mean(ours), statistics.mean(theirs)
    detail = f"{mine * 1e3:.2f} / {mean * 1e3:.2f} ms; one budget for all: {max(theirs) * 1e3:.1f} ms"
    report(f"Five blocks of {bays} bays / fast-tsp, (30, 100)", mine / mean, detail, at_most=1)


def fishbone() -> None:
    layout = read_layout(Path(__file__).parents[1] / "examples/fishbone.toml")
    assert layout.codes is not None
    bins = sorted({(bays.aisles[0], y) for bays in layout.codes.bays for y in bays.y.values()})
    gaps: dict[str, list[float]] = {"pickroute": [], "fast-tsp": [], "PyVRP": []}
    times = []
    for seed in range(-1, 10):
        picks = [Pick(str(i), *place) for i, place in enumerate(random.Random(seed).sample(bins, 100))]
        request = Request("fishbone", layout, [pick_list := PickList("list", picks)], "network")
        seconds = timed(solve, request)
        if seed < 0:
            continue
        times.append(seconds)
        matrix = peers.matrix_of(layout, pick_list, SCALE)
        optimum, _ = peers.proven_by_cp_sat(matrix)
        found = SCALE * solve(request).distance, peers.by_fast_tsp(matrix, seconds), peers.by_pyvrp(matrix, seconds)
        for each, length in zip(gaps.values(), found, strict=True):
            each.append(100 * (length / optimum - 1))
    for name, each in gaps.items():
        detail = f"worst {max(each):.2f}%, in {statistics.mean(times):.2f} s"
        target = 0.5 if name == "pickroute" else None
        report(f"Fishbone, 100 picks: mean gap in % of {name}", statistics.mean(each), detail, at_most=target)


if __name__ == "__main__":
    two_blocks()
    five_blocks(bays=9)
    five_blocks(bays=BAYS_IN_A_BLOCK)
    fishbone()
