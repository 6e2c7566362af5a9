"""Ten times the picks, lists, aisles, backlog, rows, stock or bins: how time and memory grow."""

import random
import statistics
import sys
import tempfile
import tracemalloc
from itertools import product
from pathlib import Path

from pickroute.schemas import encode_request
from support.service import PICKROUTE

from .helpers.harness import TURNS, grid, report, run_and_watch, side_by_side, wave
from .service import drain_rate, fresh_site, messages
from .speed import answer

FLOOR = Path(__file__).parents[1] / "examples/floor.toml"
SIDES = {"L": -1.5, "R": 1.5}
# The search would take the same time at either size, so only the reading is run.
READ_WITH_STOCK = """
import sys, pathlib
from pickroute.cli import Export
lines, layout, stock = map(pathlib.Path, sys.argv[1:])
(request,) = Export(lines, layout, stock=stock, cart_orders=8).requests
assert request.stock
"""


def compare(what: str, seconds: list[float], memory: list[float]) -> None:
    report(f"Ten times the {what}: time", seconds[1] / seconds[0], f"{seconds[1]:.3g} / {seconds[0]:.3g} s", at_most=12)
    detail = f"{memory[1] / 2**20:.1f} / {memory[0] / 2**20:.1f} MB"
    report(f"Ten times the {what}: memory", memory[1] / memory[0], detail, at_most=10)


def peak_bytes(message: bytes) -> float:
    tracemalloc.start()
    answer(message)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def waves() -> None:
    usual = (30, 200, 100)
    for what, larger in {"aisles": (300, 200, 100), "lists": (30, 2000, 100), "picks": (30, 200, 1000)}.items():
        sizes = usual, larger
        pairs = [[encode_request(wave(grid(a), n, p, seed)) for a, n, p in sizes] for seed in range(20)]
        seconds = side_by_side(pairs, lambda pair: answer(pair[0]), lambda pair: answer(pair[1]))
        compare(what, seconds, [peak_bytes(message) for message in pairs[0]])


def backlog() -> None:
    waiting, seconds, memory = messages(80_000, 10, 1, 30), [], []
    for count in (8_000, 80_000) * TURNS:
        with fresh_site(grid(10)) as site:
            seconds.append(count / drain_rate(site, waiting[:count]))
            memory.append(site.redis.info("memory")["used_memory_peak"])
    compare("backlog", [statistics.median(seconds[size::2]) for size in (0, 1)], memory[:2])


def rows() -> None:
    seconds, memory, rng = [], [], random.Random(0)
    for count in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "lines.csv")
            lines = (
                f"SO-{i // 4},{i % 9973},{rng.choice('ABCDEFGH')}-{rng.randint(1, 48):02}-1,1\n" for i in range(count)
            )
            file.write_text("Order,Item,Bin,Qty\n" + "".join(lines))
            command = [*PICKROUTE, "solve", file, "--layout", FLOOR, "--out", Path(folder, "out.csv")]
            elapsed, peak = run_and_watch(command)
            seconds.append(elapsed)
            memory.append(peak)
    compare("rows of a CSV", seconds, memory)


def stock() -> None:
    seconds, memory, rng = [], [], random.Random(0)
    for count in (50_000, 500_000):
        with tempfile.TemporaryDirectory() as folder:
            held, wanted, items = Path(folder, "stock.csv"), Path(folder, "lines.csv"), count // 5
            holdings = (
                f"P{i % items},{rng.choice('ABCDEFGH')}-{rng.randint(1, 48):02}-1,L{i},"
                f"{rng.randint(2020, 2090)}-{rng.randint(1, 12):02}-15,{rng.choice(['OK'] * 9 + ['Damaged'])},"
                f"{rng.randint(5, 40)},{rng.randint(0, 5)}\n"
                for i in range(count)
            )
            held.write_text("Item,Bin,Lot,Expiry,Status,On hand,Reserved\n" + "".join(holdings))
            lines = (f"SO-{i // 4},W{i // 400},P{rng.randrange(items)},2\n" for i in range(count // 5))
            wanted.write_text("Order,Wave,Item,Qty\n" + "".join(lines))
            elapsed, peak = run_and_watch([sys.executable, "-c", READ_WITH_STOCK, wanted, FLOOR, held])
            seconds.append(elapsed)
            memory.append(peak)
    compare("stock rows and lines", seconds, memory)


def bins() -> None:
    seconds, memory = [], []
    for aisles in (25, 250):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "bins.csv")
            lines = (
                f"{aisle}{side}-{bay}-{level},{4 * aisle + x},{bay + 3 * (bay // 100)},{level}\n"
                for aisle, (side, x), bay, level in product(range(aisles), SIDES.items(), range(200), range(5))
            )
            file.write_text("location,x,y,z\n" + "".join(lines))
            elapsed, peak = run_and_watch([*PICKROUTE, "layout", "import", file, "--out", Path(folder, "floor.toml")])
            seconds.append(elapsed)
            memory.append(peak)
    compare("bins to import", seconds, memory)


if __name__ == "__main__":
    waves()
    backlog()
    rows()
    stock()
    bins()
