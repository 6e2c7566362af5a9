"""Jobs as a whole: a replay of many days on each runner, and reading beside an earlier release.

An argument names the `python` that has the earlier release installed.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from pickroute import jobs
from support.service import PICKROUTE, Site

from .helpers.harness import report, run_and_watch, side_by_side

EXAMPLES = Path(__file__).parents[1] / "examples"
FLOOR = EXAMPLES / "floor.toml"
DAYS, ORDERS_A_DAY, WORK = 8, 40, 30_000
READ = "import sys; from pickroute.cli import Export; Export(*sys.argv[1:], cart_orders=8)"


def history(days: int, orders_a_day: int) -> bytes:
    rng, rows = random.Random(0), ["Order,Created at,Status,Item,Bin,Qty"]
    for order in range(days * orders_a_day):
        came = f"2027-03-{1 + order // orders_a_day:02} {rng.randint(7, 14):02}:{rng.randrange(60):02}"
        for _ in range(rng.randint(1, 5)):
            place = f"{rng.choice('ABCDEFGH')}-{rng.randint(1, 48):02}-1"
            rows.append(f"SO-{order},{came},Picked,{rng.randrange(9000)},{place},1")
    return "\n".join(rows).encode()


def runners(folder: Path) -> None:
    lines = history(DAYS, ORDERS_A_DAY)
    settings = {"cart_orders": 6, "speed": 1, "seconds_per_line": 12, "pickers": 2, "due": "16:00", "skip_fewest": True}

    def replayed(**where: object) -> tuple[object, float, float]:
        began, cpu = time.perf_counter(), time.process_time()
        rows = jobs.replay(lines, FLOOR, work_limit=WORK, **settings, **where).rows
        return rows, time.perf_counter() - began, time.process_time() - cpu

    alone, seconds, cpu_alone = replayed(concurrency=1)
    with Site(folder) as site:
        for _ in range(2):
            site.worker([*PICKROUTE, "worker"])
        for name, where in {"two cores": {"concurrency": 2}, "two workers": {"queue": site.client}}.items():
            rows, elapsed, cpu = replayed(**where)
            detail = f"{elapsed:.0f} / {seconds:.0f} s; {'the same' if rows == alone else 'OTHER'} figures"
            report(f"Replay of {DAYS} days on {name} / in one process", elapsed / seconds, detail, at_most=0.7)
        report("Share of the work that stays with the caller", cpu / cpu_alone, f"{len(site.stream_ids()):,} requests")


def beside_a_release(folder: Path, earlier: str) -> None:
    def running(*command: object) -> Callable[[object], object]:
        return lambda _: run_and_watch(command)

    (large := folder / "large.csv").write_bytes(history(28, 2400))
    for what, turns, arguments in (
        ("--help", 12, [*PICKROUTE[1:], "--help"]),
        ("A solve of orders.csv", 12, [*PICKROUTE[1:], "solve", EXAMPLES / "orders.csv", "--layout", FLOOR]),
        ("Reading 200,000 rows", 5, ["-Pc", READ, large, FLOOR]),
    ):
        ours, theirs = side_by_side(range(turns), running(sys.executable, *arguments), running(earlier, *arguments))
        report(f"{what} / the earlier release", ours / theirs, f"{ours:.2f} / {theirs:.2f} s", at_most=1.05)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if len(sys.argv) > 1:
            beside_a_release(Path(scratch), sys.argv[1])
        else:
            runners(Path(scratch))
