"""Seeded input, and timing that a noisy machine disturbs little."""

import random
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from typing import Any

import psutil

from pickroute.schemas import Aisle, Layout, Pick, PickList, Point, Request

SIZES = [(10, 30), (30, 100), (100, 1000)]
BAYS_IN_A_BLOCK = 45
TURNS = 5


def grid(aisles: int, blocks: int = 1, bays: int = BAYS_IN_A_BLOCK) -> Layout:
    """Whole numbers throughout, since the peers take only those."""
    return Layout(
        aisles=[Aisle(f"A{number}", 3.0 * number) for number in range(aisles)],
        cross_aisles=[(bays + 1.0) * row for row in range(blocks + 1)],
        depot=Point("A0", 0.0),
    )


def wave(layout: Layout, lists: int, picks: int, seed: int) -> Request:
    """Picks are spread evenly over the floor, in no order."""
    rng, depth = random.Random(seed), int(layout.cross_aisles[-1])

    def pick(number: int) -> Pick:
        return Pick(f"p{number}", rng.choice(layout.aisles).name, float(rng.randrange(1, depth)))

    return Request(f"wave-{seed}", layout, [PickList(f"l{n}", [pick(i) for i in range(picks)]) for n in range(lists)])


def timed(work: Callable[..., Any], *arguments: Any) -> float:
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def side_by_side(inputs: Sequence[Any], *ways: Callable[[Any], Any]) -> list[float]:
    """Each way's median seconds. The ways take turns on each input, and the first input only warms them up."""
    rounds = [[timed(way, each) for way in ways] for each in inputs][1:]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def run_and_watch(command: Sequence[Any]) -> tuple[float, int]:
    """A command's seconds, and the most resident bytes that it was seen to have."""
    began, most = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        most = max(most, process.memory_info().rss)
        time.sleep(0.02)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - began, most


def report(what: str, figure: float, detail: str, at_most: float | None = None, at_least: float | None = None) -> None:
    verdict = ""
    if at_most is not None:
        verdict = f"{'met' if figure <= at_most else 'MISSED'}: at most {at_most:g}"
    elif at_least is not None:
        verdict = f"{'met' if figure >= at_least else 'MISSED'}: at least {at_least:g}"
    print(f"{what:<62}{figure:>11,.2f}  {verdict:<23}{detail}", flush=True)


def report_turns(what: str, ours: Callable[[], float], other: Callable[[], float], at_least: float) -> None:
    """The middle ratio of two rates that take seconds to measure. They take turns, since the machine's speed drifts."""
    turns = sorted(((ours(), other()) for _ in range(TURNS)), key=lambda rates: rates[0] / rates[1])
    ratios, (mine, theirs) = [a / b for a, b in turns], turns[TURNS // 2]
    detail = f"{mine:,.0f} / {theirs:,.0f}; turns from {ratios[0]:.2f} to {ratios[-1]:.2f}"
    report(what, mine / theirs, detail, at_least=at_least)
