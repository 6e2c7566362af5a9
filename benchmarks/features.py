"""Ranks and stock: their times, and stock against a model in HiGHS."""

import random
import statistics
from itertools import permutations
from typing import Any

import highspy

from pickroute.schemas import Pick, PickList, Request, Stock
from pickroute.solver import solve

from .helpers import peers
from .helpers.harness import grid, report, side_by_side, timed, wave


def ranks() -> None:
    rng, plain = random.Random(0), [wave(grid(30), 5, 100, seed) for seed in range(12)]
    ranked = [wave(grid(30), 5, 100, seed) for seed in range(12)]
    for pick in (pick for request in ranked for each in request.pick_lists or () for pick in each.picks):
        pick.rank = rng.randrange(3)
    without, with_ranks = side_by_side(range(12), lambda at: solve(plain[at]), lambda at: solve(ranked[at]))
    proven = sum(route.optimal for request in ranked for route in solve(request).routes)
    detail = f"{with_ranks / without:.0f} times as long as without; {proven} of 60 proven"
    report("Three ranks on (30, 100), ms a list", with_ranks / 5 * 1e3, detail, at_most=10)


def scattered(seed: int, items: int, bins: int) -> Request:
    rng, layout = random.Random(seed), grid(10)
    places = [(f"A{rng.randrange(10)}", float(rng.randint(1, 45))) for _ in range(items * bins)]
    stock = [Stock(str(at % items), 1, *place) for at, place in enumerate(places)]
    picks = [Pick(str(item), sku=str(item)) for item in range(items)]
    return Request("stock", layout, [PickList("list", picks)], stock=stock)


def by_highs(request: Request, seconds: float) -> float | None:
    """A tour through the depot and enough bins, held together by a flow. None where it is not proven in time."""
    stock = request.stock or []
    places = [Pick(str(at), each.aisle, each.y) for at, each in enumerate(stock)]
    distance, nodes = peers.distances(request.layout, places), range(len(stock) + 1)
    model: Any = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "time_limit": seconds}.items():
        model.setOptionValue(name, value)
    arc = {pair: model.addBinary(obj=distance[pair[0]][pair[1]]) for pair in permutations(nodes, 2)}
    flow, skus = {pair: model.addVariable() for pair in arc}, {each.sku for each in stock}
    visited = [model.qsum(arc[node, other] for other in nodes if other != node) for node in nodes]
    for pair in arc:
        model.addConstr(flow[pair] <= len(skus) * arc[pair])
    for node in nodes:
        others = [other for other in nodes if other != node]
        model.addConstr(model.qsum(arc[other, node] for other in others) == visited[node])
        if node:
            model.addConstr(model.qsum(flow[other, node] - flow[node, other] for other in others) == visited[node])
    for sku in skus:
        model.addConstr(model.qsum(visited[at] for at, each in enumerate(stock, 1) if each.sku == sku) == 1)
    model.run()
    return model.getObjectiveValue() if model.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def stock() -> None:
    solve(scattered(0, 7, 3))
    ours, theirs, unproven = [], [], 0
    for request in (scattered(seed, 7, 3) for seed in range(1, 7)):
        found: list[float | None] = []
        ours.append(timed(solve, request))
        theirs.append(timed(lambda request=request, found=found: found.append(by_highs(request, 10))))
        assert found[0] is None or round(found[0], 4) == solve(request).distance
        unproven += found[0] is None
    mine, other = statistics.mean(ours), statistics.mean(theirs)
    report(
        "7 items in 3 bins each: HiGHS / ours",
        other / mine,
        f"{other:.2f} s / {mine * 1e3:.1f} ms; {unproven} unproven",
    )


if __name__ == "__main__":
    ranks()
    stock()
