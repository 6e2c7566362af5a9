"""Large waves with every feature: the time limit, the memory, and what more time or a work limit does."""

import random
import tempfile
from pathlib import Path

from msgspec.structs import replace

from pickroute.schemas import Arrivals, Cart, Layout, Order, Pace, Pick, Picker, Request, Result, Stock, encode_request
from pickroute.solver import solve
from pickroute.solver.facade import compile_kernels
from support.service import PICKROUTE

from .helpers.harness import grid, report, run_and_watch, timed, wave

ORDERS_A_PICKER, SHIFT_SECONDS = 70, 10_000


def with_every_feature(count: int, layout: Layout, seed: int = 0) -> Request:
    """Orders of one to five lines, with ranks, weights, groups, rush and four cut-offs, on scarce stock in lots."""
    rng, depth = random.Random(seed), int(layout.cross_aisles[-1])
    orders, stock = [], []
    for number in range(count):
        skus = [f"s{int(2 * count * rng.random() ** 1.5)}" for _ in range(rng.choice([1, 1, 1, 2, 2, 3, 5, 5]))]
        picks = [Pick(str(at), sku=sku, rank=rng.randrange(3)) for at, sku in enumerate(skus)]
        order = Order(str(number), picks, rng.randint(1, 15), group=rng.choice("abc"))
        order.priority, order.due = "rush" if rng.random() < 0.02 else "normal", SHIFT_SECONDS * rng.randint(1, 4) / 4
        orders.append(order)
        for sku in skus * 2:
            place = rng.choice(layout.aisles).name, float(rng.randrange(1, depth))
            stock.append(Stock(sku, rng.randint(1, 3), *place, rank=int(rng.random() < 0.2), lot=rng.choice("xy")))
    pickers = [Picker(str(number)) for number in range(1 + count // ORDERS_A_PICKER)]
    cart, pace = Cart(orders=8, weight=60), Pace(1, 10, 60)
    return Request("wave", layout, orders=orders, cart=cart, stock=stock, pace=pace, pickers=pickers, short_picks=True)


def solved_in(request: Request, **limits: float) -> tuple[Result, float]:
    results: list[Result] = []
    seconds = timed(lambda: results.append(solve(replace(request, **limits))))
    return results[0], seconds


def described(result: Result) -> str:
    warnings = "".join(f"; {each.code}" for each in result.warnings)
    return f"{result.duration:,.0f} s of picking, {len(result.late or ())} late{warnings}"


def time_and_memory() -> None:
    one_way = grid(60, blocks=3, bays=15)
    for number, aisle in enumerate(one_way.aisles):
        aisle.one_way = "to_front" if number % 2 else "to_back"
    for name, layout in (("one block", grid(60)), ("three one-way blocks", one_way)):
        request = with_every_feature(10_000, layout)
        for limit in (2, 5, 20):
            result, seconds = solved_in(request, time_limit=limit)
            report(f"10,000 orders on {name}: time / {limit} s", seconds / limit, described(result), at_most=1.1)
    for count in (1000, 10_000, 50_000):
        result, seconds = solved_in(with_every_feature(count, one_way), time_limit=0.001)
        report(f"{count:,} orders: the least time, s", seconds, described(result))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "wave.json").write_bytes(encode_request(request))
        peak = run_and_watch([*PICKROUTE, "solve", Path(folder, "wave.json"), "--json"])[1]
    report("10,000 orders: MB", peak / 2**20, "", at_most=500)


def more_time() -> None:
    request = replace(with_every_feature(300, grid(20)), pickers=None, pace=None)
    place = {each.sku: (each.aisle, each.y) for each in request.stock or ()}
    for order in request.orders or ():
        order.due, order.picks = None, [Pick(x.id, *place[x.sku], rank=x.rank) for x in order.picks]
    short, long = (solved_in(replace(request, stock=None), time_limit=each)[0].distance for each in (2, 20))
    report("300 ranked orders: the walk in 20 s / in 2 s", long / short, "", at_most=1.01)


def work_limit_with_stock() -> None:
    request = with_every_feature(1000, grid(20))
    for order in request.orders or ():
        order.picks = [replace(pick, rank=0) for pick in order.picks]
    with_stock = solved_in(request, work_limit=10_000_000)[1]
    place = {each.sku: (each.aisle, each.y) for each in request.stock or ()}
    for order in request.orders or ():
        order.picks = [Pick(pick.id, *place[pick.sku]) for pick in order.picks]
    without = solved_in(replace(request, stock=None), work_limit=10_000_000)[1]
    report("One work limit: time with stock / without", with_stock / without, f"{without:.1f} s without", at_most=2)


def asking_again() -> None:
    """A running day's request, in the time that a dispatcher can wait and in ample time."""
    rng, lists = random.Random(0), wave(grid(30), 2000, 5, 0).pick_lists or []
    orders = [Order(each.id, each.picks[: rng.randint(1, 5)], released_at=-rng.uniform(0, 7200)) for each in lists]
    for order in orders:
        order.due = rng.choice([3600, 7200, 14_400])
    pickers = [Picker(str(at), rng.choice([0, 100, 400]), 20_000, [(9000, 10_800)]) for at in range(40)]
    request = Request("now", grid(30), orders=orders, cart=Cart(orders=12), pace=Pace(1, 10, 60), pickers=pickers)
    request.arrivals = Arrivals(until=10_000, per_hour=1000)
    solved_in(request, time_limit=0.5)
    (quick, seconds), (ample, _) = solved_in(request, time_limit=0.5), solved_in(request, time_limit=10)
    report("2,000 open orders and 40 pickers: time / 0.5 s", seconds / 0.5, described(quick), at_most=1.1)
    report("The same: picking time / that after 10 s", (quick.duration or 0) / (ample.duration or 1), described(ample))


if __name__ == "__main__":
    compile_kernels(everything=True)
    solve(replace(with_every_feature(200, grid(10)), time_limit=0.2))
    time_and_memory()
    more_time()
    work_limit_with_stock()
    asking_again()
