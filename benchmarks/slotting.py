"""Slotting at its largest: whether the time limit holds, and the memory."""

import random
import tempfile
from pathlib import Path

from pickroute.schemas import Bin, Cart, Location, Order, Pick, Request, Slotting, encode_request
from pickroute.solver import solve
from support.service import PICKROUTE

from .helpers.harness import grid, report, run_and_watch, timed

AISLES, BAYS, LEVELS, DAYS = 100, 100, 5, 250


def history(lines: int, moves: int, seconds: float) -> Request:
    """A year's orders on 50,000 bins. A few items are picked far more often than the rest, and some sell in pairs."""
    rng, layout = random.Random(0), grid(AISLES, blocks=2, bays=BAYS // 2)
    spots = [(aisle, bay, level) for aisle in range(AISLES) for bay in range(1, BAYS + 1) for level in range(LEVELS)]
    layout.locations = {"-".join(map(str, spot)): Location(f"A{spot[0]}", float(spot[1])) for spot in spots}
    bins = [Bin(code, kind=code[-1], empty=rng.random() < 0.03) for code in layout.locations]
    items, orders = [each.location for each in rng.sample(bins, len(bins)) if not each.empty], list[Order]()
    while lines > 0:
        numbers = [int(len(items) * rng.random() ** 4) for _ in range(rng.choice([1, 1, 2, 3, 5]))]
        numbers += [numbers[0] ^ 1] * (rng.random() < 0.4 and numbers[0] ^ 1 < len(items))
        picks = [Pick(str(at), location=items[number]) for at, number in enumerate(numbers[:lines])]
        orders.append(Order(str(len(orders)), picks, group=str(len(orders) % DAYS)))
        lines -= len(picks)
    return Request("year", layout, orders=orders, cart=Cart(8), time_limit=seconds, slotting=Slotting(moves, bins))


if __name__ == "__main__":
    solve(history(2000, 10, 1))
    request, results = history(500_000, 1000, 60), []
    seconds = timed(lambda: results.append(solve(request)))
    saved = 1 - results[0].distance / results[0].slotting.distance_before
    detail = f"{len(results[0].moves)} moves save {saved:.1%} of the history's own walk"
    report("500,000 lines, 50,000 bins, 1,000 moves: time / 60 s", seconds / 60, detail, at_most=1.1)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "year.json").write_bytes(encode_request(request))
        peak = run_and_watch([*PICKROUTE, "solve", Path(folder, "year.json"), "--json"])[1]
    report("The same: MB", peak / 2**20, "", at_most=2000)
