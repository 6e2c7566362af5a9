"""The library, from bytes to bytes: against its peers, and program against program."""

import statistics
from collections.abc import Callable

from pickroute.schemas import Layout, Location, Pick, PickList, Request, encode_request
from pickroute.solver import prepare, solve
from pickroute.solver.effort import Effort
from pickroute.solver.engines.single_block.engine import PROGRAMS, SingleBlock
from pickroute.solver.floors.cache import floors
from pickroute.solver.lines.to_arrays import place_lines

from .helpers import peers
from .helpers.harness import SIZES, grid, report, side_by_side, timed, wave
from .helpers.programs import program_seconds
from .speed import LISTS, answer


def in_turns(peer: Callable[[peers.Matrix, float], float], aisles: int, picks: int) -> tuple[list[float], float]:
    """A peer's seconds for the first list of each of some waves, and our mean for a route of the wave after it."""
    layout, theirs, ours = grid(aisles), [], []
    for seed in range(100, 200 if picks < 1000 else 130):
        request = wave(layout, LISTS, picks, seed)
        matrix, optimum = peers.matrix_of(layout, (request.pick_lists or [])[0]), solve(request).routes[0].distance
        messages = [encode_request(each) for each in (request, wave(layout, LISTS, picks, 1000 + seed))]
        ours.append(side_by_side(messages, answer)[0] / LISTS)
        theirs.append(peer(matrix, optimum))
    return theirs, statistics.mean(ours)


def against_fast_tsp(aisles: int, picks: int) -> None:
    seconds, ours = in_turns(peers.fast_tsp_seconds_to, aisles, picks)
    mean, most = statistics.mean(seconds), max(seconds)
    target = (
        100 if (aisles, picks) == SIZES[-1] else None
    )  # On shorter lists, parsing alone takes more than that allows.
    detail = f"{mean * 1e3:.2f} ms / {ours * 1e6:.1f} µs"
    report(f"fast-tsp, each list's least budget / ours, {aisles, picks}", mean / ours, detail, at_least=target)
    report(f"fast-tsp, one budget for all / ours, {aisles, picks}", most / ours, f"{most * 1e3:.2f} ms")


def against_cp_sat(aisles: int, picks: int) -> None:
    seconds, ours = in_turns(peers.cp_sat_seconds_to, aisles, picks)
    theirs = statistics.mean(seconds)
    detail = f"{theirs * 1e3:.0f} ms / {ours * 1e6:.1f} µs"
    report(f"CP-SAT / ours, {aisles, picks}", theirs / ours, detail, at_least=5000)


def the_papers_claim(aisles: int, picks: int) -> None:
    floor, effort = prepare(grid(aisles)), Effort(Request("claim", "floor"), None)
    waves = [
        place_lines(floor, wave(grid(aisles), LISTS, picks, seed).pick_lists or [], effort).wave for seed in range(12)
    ]
    ways = [lambda each, name=name: SingleBlock(name).route(floor, each, effort) for name in PROGRAMS]
    whole = side_by_side(waves, *ways)
    alone = program_seconds(floor, waves[0])
    for name, kernel, program in zip(PROGRAMS, whole, alone, strict=True):
        stages = SingleBlock(name).route(floor, waves[0], effort).stages.mean()
        detail = f"{stages:.1f} stages, {program * 1e6:.2f} µs; whole kernel {kernel / LISTS * 1e6:.1f} µs"
        report(f"Program alone, {name} / original, {aisles, picks}", program / alone[-1], detail)


def with_locations(count: int) -> tuple[Layout, Request]:
    layout = grid(100)
    layout.locations = {f"L{i}": Location(f"A{i % 100}", 1.0 + i // 100 % 45) for i in range(count)}
    picks = [Pick(str(i), location=f"L{i * 7919 % count}") for i in range(100)]
    return layout, Request("wave", "east", [PickList("list", picks)])


def many_locations() -> None:
    (small_layout, small), (large_layout, large) = with_locations(1_000), with_locations(100_000)
    floors.clear()
    cold = timed(lambda: solve(large, prepare(large_layout)))
    pairs = [(prepare(small_layout), prepare(large_layout))] * 500
    few, many = side_by_side(pairs, lambda pair: solve(small, pair[0]), lambda pair: solve(large, pair[1]))
    report("100,000 locations: cold / warm", cold / many, f"{cold * 1e3:.0f} ms / {many * 1e6:.0f} µs")
    report("Warm: 100,000 locations / 1,000", many / few, f"{many * 1e6:.0f} / {few * 1e6:.0f} µs")


if __name__ == "__main__":
    for size in SIZES:
        against_fast_tsp(*size)
    against_cp_sat(*SIZES[0])
    for size in SIZES:
        the_papers_claim(*size)
    many_locations()
