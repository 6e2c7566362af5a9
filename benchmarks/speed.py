"""Every floor against one block, arrays against messages, and two cores against one."""

import functools
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from msgspec.structs import replace

from pickroute.schemas import Layout, Request, decode_request, encode_request, encode_result
from pickroute.solver import prepare, route_arrays, solve
from support.service import PICKROUTE

from .helpers.harness import SIZES, grid, report, side_by_side, wave

LISTS = 200


class LeanPick(msgspec.Struct, gc=False):
    id: str
    aisle: str
    y: float


class LeanList(msgspec.Struct, gc=False):
    id: str
    picks: list[LeanPick]


class LeanRequest(msgspec.Struct, gc=False):
    id: str
    layout: Layout
    pick_lists: list[LeanList]


def answer(message: bytes) -> bytes:
    return encode_result(solve(decode_request(message)))


def arrays_of(request: Request) -> tuple[Any, ...]:
    lists = request.pick_lists or []
    picks = [pick for each in lists for pick in each.picks]
    aisle, y = np.array([int(str(pick.aisle)[1:]) for pick in picks]), np.array([pick.y for pick in picks])
    return aisle, y, np.cumsum([0, *(len(each.picks) for each in lists)])


def against_msgspec(aisles: int, picks: int) -> None:
    decode, encode = msgspec.json.Decoder(LeanRequest).decode, msgspec.json.Encoder().encode
    requests = (wave(grid(aisles), LISTS, picks, seed) for seed in range(40 if picks < 1000 else 10))
    cases, floor = [(encode_request(each), solve(each), arrays_of(each)) for each in requests], prepare(grid(aisles))
    bare, *ours = side_by_side(
        cases,
        lambda case: (decode(case[0]), encode(case[1])),
        lambda case: answer(case[0]),
        lambda case: route_arrays(floor, *case[2]),
        lambda case: route_arrays(floor, *case[2], sequences=False),
    )
    names = {"Bytes to bytes": 2.5, "Arrays": 0.5, "Arrays without sequences": 0.25}
    for (name, target), seconds in zip(names.items(), ours, strict=True):
        detail = f"{seconds / LISTS * 1e6:.1f} / {bare / LISTS * 1e6:.1f} µs a route"
        report(f"{name} / msgspec alone, {aisles, picks}", seconds / bare, detail, at_most=target)


def with_ways(layout: Layout, ways: list[Any]) -> Layout:
    return replace(
        layout, aisles=[replace(each, one_way=ways[at % len(ways)]) for at, each in enumerate(layout.aisles)]
    )


def one_way_block() -> None:
    mixes = {"alternate": ["to_back", "to_front"], "mixed": ["to_back", None, "to_front", None, "to_back"]}
    for name, ways in mixes.items():
        layouts = grid(30), with_ways(grid(30), ways)
        pairs = [[encode_request(wave(layout, LISTS, 100, seed)) for layout in layouts] for seed in range(15)]
        two_way, one_way = side_by_side(pairs, lambda pair: answer(pair[0]), lambda pair: answer(pair[1]))
        detail = f"{one_way / LISTS * 1e6:.0f} µs a route"
        report(f"One-way block, {name} / two-way", one_way / two_way, detail, at_most=5)


def many_searches() -> None:
    floors = {
        "two one-way blocks": with_ways(grid(30, 2, 22), ["to_back", "to_front"]),
        "9 cross-aisles": grid(30, 8, 9),
    }
    for name, layout in floors.items():
        solve(wave(layout, 1, 100, 0))
        request = replace(wave(layout, 2000, 100, 1), time_limit=2)
        routes = solve(request).routes
        for part, lists in (("first", slice(40)), ("last", slice(-40, None))):
            long = solve(replace(request, pick_lists=(request.pick_lists or [])[lists], time_limit=2)).routes
            gaps = [100 * (a.distance / b.distance - 1) for a, b in zip(routes[lists], long, strict=True)]
            detail = f"worst {max(gaps):.2f}"
            report(f"2,000 lists, {name}, the {part}: % over", statistics.mean(gaps), detail, at_most=0.3)


def two_cores() -> None:
    route = functools.partial(route_arrays, prepare(grid(30)), *arrays_of(wave(grid(30), 2000, 100, 0)))
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        ways = [lambda _, pool=pool: list(pool.map(lambda _: route(), range(20))) for pool in (one, two)]
        alone, together = side_by_side(range(8), *ways)
    report("Arrays: two threads / one", alone / together, f"{together:.2f} s", at_least=1.7)
    for name, blocks, waves, lists in (("five blocks", 5, 60, 200), ("one block", 1, 200, 200)):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "waves.jsonl")
            file.write_bytes(b"\n".join(encode_request(wave(grid(30, blocks), lists, 100, n)) for n in range(waves)))
            solving = functools.partial(subprocess.run, check=True, stdout=subprocess.DEVNULL)
            command = [*PICKROUTE, "solve", str(file), "--json", "--concurrency"]
            ways = [lambda _, each=[*command, n], run=solving: run(each) for n in "12"]
            alone, together = side_by_side(range(2), *ways)
        report(
            f"`solve`, {waves} waves on {name}: two cores / one", alone / together, f"{together:.1f} s", at_least=1.7
        )


if __name__ == "__main__":
    for size in SIZES:
        against_msgspec(*size)
    one_way_block()
    many_searches()
    two_cores()
