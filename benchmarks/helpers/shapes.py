"""Requests that take each stated limit to its worst shape, as messages. Each is made only when it is asked for."""

import random
from collections.abc import Callable
from typing import Any

import msgspec

from pickroute.schemas import limits

Fields = dict[str, Any]
rng = random.Random(0)


def grid(aisles: int, rows: int, one_way: bool = False, **more: Any) -> Fields:
    ways = [{"one_way": "to_front" if i % 2 else "to_back"} if one_way else {} for i in range(aisles)]
    listed = [{"name": f"A{i}", "x": 3 * i, **way} for i, way in enumerate(ways)]
    return {
        "aisles": listed,
        "cross_aisles": [20 * row for row in range(rows)],
        "depot": {"aisle": "A0", "y": 0},
        **more,
    }


def mesh(side: int, one_way: bool = False, stretched: bool = False) -> Fields:
    """A free form of side x side junctions, listed in no order. One-way, all its passages lead away from the depot."""
    junctions = [{"name": f"{i}/{j}", "x": 3 * i + j % 2, "y": 20 * j} for i in range(side) for j in range(side)]
    rng.shuffle(junctions)
    passages = [{"name": f"A{i}", "junctions": [f"{i}/{j}" for j in range(side)]} for i in range(side)]
    passages += [{"name": f"C{j}", "junctions": [f"{i}/{j}" for i in range(side)]} for j in range(side)]
    for passage in passages:
        passage["one_way"] = one_way
    if stretched:  # One passage that is far shorter than it is drawn leaves A* nothing to aim by.
        passages[-1]["length"] = 1
    return {"junctions": junctions, "passages": passages, "depot": {"junction": "0/0"}}


def picks(layout: Fields, count: int) -> list[Fields]:
    aisles = len(layout.get("aisles", ())) or len(layout["passages"]) // 2
    depth = layout["cross_aisles"][-1] if "aisles" in layout else 20 * (aisles - 1)
    depth = min(depth, layout.get("aisles", [{}])[0].get("length", depth))
    return [
        {"id": str(i), "aisle": f"A{rng.randrange(aisles)}", "y": round(rng.uniform(0, depth), 2)} for i in range(count)
    ]


def lists(layout: Fields, count: int, size: int, each: Fields | None = None, **more: Any) -> Fields:
    pick_lists = [{"id": str(i), "picks": picks(layout, size), **(each or {})} for i in range(count)]
    return {"layout": layout, "pick_lists": pick_lists, **more}


def orders(layout: Fields, count: int, size: int, cart: int, **more: Any) -> Fields:
    return {"layout": layout, "orders": lists(layout, count, size)["pick_lists"], "cart": {"orders": cart}, **more}


def ranked(fields: Fields, ranks: int) -> Fields:
    for pick in (pick for each in fields.get("pick_lists") or fields["orders"] for pick in each["picks"]):
        pick["rank"] = rng.randrange(ranks)
    return fields


def stocked(fields: Fields, items: int, bins: int) -> Fields:
    for each in fields.get("pick_lists") or fields["orders"]:
        each["picks"] = [{"id": pick["id"], "sku": str(rng.randrange(items)), "quantity": 2} for pick in each["picks"]]
    places = picks(fields["layout"], bins)
    stock = [
        {"sku": str(i % items), "aisle": x["aisle"], "y": x["y"], "quantity": 1 + i % 5} for i, x in enumerate(places)
    ]
    return fields | {"stock": stock}


def planned(fields: Fields, pickers: int, latest: int) -> Fields:
    for each in fields.get("pick_lists") or fields["orders"]:
        each["due"] = rng.randrange(latest)
    return fields | {"pace": {"speed": 1, "seconds_per_line": 5}, "pickers": [{"id": str(i)} for i in range(pickers)]}


def heavy(fields: Fields) -> Fields:
    for pick in (pick for each in fields["orders"] for pick in each["picks"]):
        pick["weight"] = rng.randint(2, 6)
    return fields | {"cart": {"weight": 13, "split_orders": True}}


def closures(aisles: int, rows: int, count: int) -> list[Fields]:
    places = [(rng.randrange(aisles), rng.uniform(1, 20 * (rows - 1) - 2)) for _ in range(count)]
    return [{"aisle": f"A{aisle}", "between": [y, y + 0.001]} for aisle, y in places]


def uneven(layout: Fields) -> Fields:
    layout["aisles"][0]["length"] = 19
    return layout


def with_codes(count: int) -> Fields:
    layout = grid(100, 2, locations={f"L{i}": {"aisle": f"A{i % 100}", "y": i % 20} for i in range(count)})
    lines = [{"id": str(i), "location": f"l{i * 7}x"[: 9 - i % 2]} for i in range(50_000)]
    return {"layout": layout, "pick_lists": [{"id": str(i), "picks": lines} for i in range(10)]}


def unknown_codes() -> Fields:
    codes = {"patterns": [f"{{aisle}}-{{bay}}-{'x' * 200}{n}" for n in range(16)], "bays": [{"y": {"1": 1}}]}
    lines = [{"id": str(i), "location": f"{i:0220}"} for i in range(50_000)]
    return {"layout": grid(2, 2, codes=codes), "pick_lists": [{"id": str(i), "picks": lines} for i in range(10)]}


def largest_message(flaw: bytes) -> bytes:
    one = b'{"id":"x","picks":[' + b'{"id":"1"},' * 49_999 + b'{"id":"1"}]},'
    body = one * (limits.MAX_MESSAGE_BYTES // len(one) - 1)
    return b'{"id":"big","layout":"east","pick_lists":[' + body + b'{"id":"z","picks":[{"id":"1","y":' + flaw + b"}]}]}"


FAR_END = {"end": {"junction": "315/315"}}
SHAPES: dict[str, Callable[[], Fields | bytes]] = {
    "Ranks: 10 lists of 3,000, all different": lambda: ranked(lists(grid(100, 2), 10, 3000), 10**6),
    "Ranks: 25,000 lists of 20": lambda: ranked(lists(grid(30, 2), 25_000, 20), 3),
    "Stock: 200,000 lists on 500,000 bins": lambda: stocked(lists(grid(500, 2), 200_000, 2), 10, 500_000),
    "Stock: a list of 50,000 on 500,000 bins": lambda: stocked(lists(grid(500, 2), 1, 50_000), 5000, 500_000),
    "Plan: 200,000 orders for 10,000 pickers": lambda: planned(orders(grid(30, 2), 200_000, 2, 3), 10_000, 900),
    "Plan: 50,000 orders to split": lambda: heavy(orders(grid(30, 2), 50_000, 10, 1)),
    "200,000 lists on 5,000 uneven aisles": lambda: lists(uneven(grid(5000, 2)), 200_000, 2),
    "10 lists of 50,000 on 5,000 x 7": lambda: lists(grid(5000, 7), 10, 50_000),
    "200,000 lists on 5,000 x 7, 1,000 closures": lambda: lists(
        grid(5000, 7), 200_000, 2, closed=closures(5000, 7, 1000)
    ),
    "One list of 10,000 on 1,000 x 100, 1,000 closures": lambda: lists(
        grid(1000, 100), 1, 10_000, closed=closures(1000, 100, 1000)
    ),
    "50 lists of 10,000 on 5,000 x 20, one-way": lambda: lists(grid(5000, 20, True), 50, 10_000),
    "A list of 50,000 on 1,000 x 100": lambda: lists(grid(1000, 100), 1, 50_000),
    "35,000 lists of 14 on a free form": lambda: lists(mesh(20), 35_000, 14),
    "200,000 lists on 100,000 junctions": lambda: lists(mesh(316), 200_000, 2),
    "5,000 lists of 100 on the same, stretched": lambda: lists(mesh(316, stretched=True), 5000, 100),
    "200 lists of 100 on the same, one-way": lambda: lists(mesh(316, one_way=True), 200, 100, FAR_END),
    "200,000 lists with paths on 1,000 one-way aisles": lambda: lists(
        grid(1000, 2, True), 200_000, 2, include_path=True
    ),
    "25,000 lists with paths on 4,900 junctions": lambda: lists(mesh(70), 25_000, 20, include_path=True),
    "200,000 orders on 5,000 aisles": lambda: orders(grid(5000, 2), 200_000, 2, 10),
    "200,000 orders on 5,000 x 4, 1,000 closures": lambda: orders(
        grid(5000, 4), 200_000, 2, 2, closed=closures(5000, 4, 1000)
    ),
    "14 orders of 700 on 100,000 junctions": lambda: orders(mesh(316), 14, 700, 7),
    "2,000,000 locations": lambda: with_codes(limits.MAX_LOCATIONS),
    "500,000 long unknown codes, 16 patterns": unknown_codes,
    "128 MiB of picks": lambda: largest_message(b"1"),
    "128 MiB with one NaN": lambda: largest_message(b"NaN"),
}

WITH_A_TIME_LIMIT: dict[str, Callable[[], Fields | bytes]] = {
    "Ranks: 2,000 lists of 60": lambda: ranked(lists(grid(30, 2), 2000, 60, time_limit=2), 3),
    "Ranks: 3 lists of 1,000": lambda: ranked(lists(grid(100, 2), 3, 1000, time_limit=2), 3),
    "Ranks: 2,000 orders with 50 ranks": lambda: ranked(orders(grid(30, 3), 2000, 3, 12, time_limit=2), 50),
    "Stock: 3 lists of 300 in 30,000 bins": lambda: stocked(lists(grid(50, 3), 3, 300, time_limit=2), 3000, 30_000),
    "Stock: 2,000 lists of 10, one-way": lambda: stocked(
        lists(grid(30, 3, True), 2000, 10, time_limit=2), 5000, 30_000
    ),
    "Stock: 2,000 orders": lambda: stocked(orders(grid(30, 2), 2000, 3, 12, time_limit=2), 3000, 15_000),
    "Plan: 20,000 orders, most late": lambda: planned(orders(grid(30, 2), 20_000, 2, 10, time_limit=2), 40, 9000),
    "Plan: 5,000 lists for one picker": lambda: planned(lists(grid(30, 2), 5000, 5, time_limit=2), 1, 900_000),
    "Plan: 200 orders to split": lambda: heavy(orders(grid(30, 2), 200, 30, 1, time_limit=2)),
    "1,000 lists of 2 on 30 x 7, a closure": lambda: lists(
        grid(30, 7), 1000, 2, closed=closures(30, 7, 1), time_limit=1
    ),
    "2,000 lists of 100 on 30 x 7": lambda: lists(grid(30, 7), 2000, 100, time_limit=2),
    "200 lists of 100 on one-way 200 x 20": lambda: lists(grid(200, 20, True), 200, 100, time_limit=2),
    "1,000 picks on one-way 1,000 x 100": lambda: lists(grid(1000, 100, True), 1, 1000, time_limit=1),
    "The same with a closure": lambda: lists(
        grid(1000, 100, True), 1, 1000, closed=closures(1000, 100, 1), time_limit=1
    ),
    "10,000 picks on a free form": lambda: lists(mesh(30), 1, 10_000, time_limit=0.5),
    "2,000 lists of 20 on 2,300 junctions": lambda: lists(mesh(48), 2000, 20, time_limit=2),
    "2,000 lists of 20 on 4,000 junctions": lambda: lists(mesh(63), 2000, 20, time_limit=2),
    "400 lists of 14 on a free form": lambda: lists(mesh(20), 400, 14, time_limit=2),
    "2,000 lists of 30 on a free form, in 0.1 s": lambda: lists(mesh(20), 2000, 30, time_limit=0.1),
    "2,000 orders on one-way 200 x 20": lambda: orders(grid(200, 20, True), 2000, 5, 10, time_limit=1),
    "500 orders on 10,000 junctions": lambda: orders(mesh(100), 500, 3, 10, time_limit=1),
    "90 orders on one block": lambda: orders(grid(10, 2), 90, 15, 3, time_limit=1),
}


def message(name: str) -> bytes:
    made = (SHAPES | WITH_A_TIME_LIMIT)[name]()
    return made if isinstance(made, bytes) else msgspec.json.encode({"id": "worst", **made})
