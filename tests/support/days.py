"""Whole days of several shapes, and a dispatcher that plays them as a warehouse system would."""

import math
import random

from support.cases import block, solved
from support.plans.times import walk

HOUR = 3600
QUICK = {"speed": 1, "seconds_per_line": 12, "seconds_per_route": 50}
SLOW = {"speed": 0.7, "seconds_per_line": 45, "seconds_per_route": 240}

# A shape's periods are (from, until, orders, due), in hours. A due time of None is the promise of so many `hours`.
# `told` is what the caller knows: the periods, only their mean rate, or the rate of the first with a `margin`.
SHAPES = {
    "even": {"periods": [(0, 2, 110, 3), (2, 4.5, 140, 5.5)], "pickers": 2},
    "hump": {"periods": [(0, 0, 60, 3), (0, 2, 70, 3), (2, 3.5, 190, 6), (3.5, 5, 70, 6)], "pickers": 3, "lunch": 3.2},
    "surge": {"periods": [(0, 3.5, 120, 5.5), (3.5, 4.5, 125, 5.5)], "pickers": 2, "told": "periods"},
    "surge, untold": {"periods": [(0, 3.5, 120, 5.5), (3.5, 4.5, 125, 5.5)], "pickers": 2, "margin": 3.6},
    "lunch surge": {
        "periods": [(0, 2.5, 110, 4.5), (2.5, 3.5, 140, 4.5), (3.5, 5, 50, 6.5)],
        "pickers": 3,
        "lunch": 3,
        "told": "periods",
    },
    "late drop": {"periods": [(0, 3, 100, 4), (2.75, 2.75, 70, 4)], "pickers": 2, "told": "periods"},
    "short surge": {"periods": [(0, 1, 40, 2.5), (1, 1.5, 65, 2.5)], "pickers": 2, "margin": 3.2},
    "surge at the limit": {"periods": [(0, 1, 35, 3), (1, 2, 178, 3)], "pickers": 2, "told": "periods"},
    "groups at the limit": {"periods": [(0, 2.2, 84, 3.2)], "pickers": 1, "groups": 14},
    "very slow promise": {"periods": [(0, 4, 90, None)], "pickers": 5, "hours": 0.9, "pace": SLOW},
    "groups": {"periods": [(0, 3, 95, 4)], "pickers": 1, "groups": 9},
    "groups, two trucks": {"periods": [(0, 1.5, 80, 2.5), (1.5, 3.5, 110, 4.5)], "pickers": 2, "groups": 5},
    "promise": {"periods": [(0, 3, 160, None)], "pickers": 3, "hours": 0.75},
    "slow promise": {"periods": [(0, 3.5, 70, None)], "pickers": 3, "hours": 1, "pace": SLOW},
    "slow truck": {"periods": [(0, 3, 100, 4.5)], "pickers": 3, "pace": SLOW},
}


def day_of(name, seed):
    """A request with all of a day's orders, each with the time at which it comes."""
    shape, rng = SHAPES[name], random.Random(f"{name} {seed}")
    layout, orders = block(range(0, 54, 3), rng.choice([[0, 40], [0, 40], [0, 20, 40]])), []
    for begins, ends, count, due in shape["periods"]:
        for _ in range(round(rng.gauss(count, math.sqrt(count) / 2))):
            came = round(HOUR * rng.uniform(begins, ends))
            places = [(f"A{rng.randint(1, 18)}", rng.randint(1, 39)) for _ in range(rng.choice([1, 1, 2, 2, 3, 6]))]
            order = {"id": f"o{len(orders)}", "group": str(rng.randrange(shape.get("groups", 1))), "released_at": came}
            order["picks"] = [{"id": f"l{at}", "aisle": aisle, "y": y} for at, (aisle, y) in enumerate(places)]
            orders.append(order | {"due": HOUR * due if due else came + HOUR * shape["hours"]})
    breaks = [[HOUR * shape["lunch"], HOUR * (shape["lunch"] + 0.5)]] if "lunch" in shape else []
    pickers = [{"id": f"w{at}", "until": 9 * HOUR, "breaks": breaks} for at in range(shape["pickers"])]
    site = {"id": name, "layout": layout, "cart": {"orders": 8}, "pace": shape.get("pace", QUICK)}
    return site | {"orders": orders, "pickers": pickers, "arrivals": _arrivals(shape)}


def _arrivals(shape):
    periods = [each for each in shape["periods"] if each[1] > 0]
    until = max(ends for _, ends, _, _ in periods)
    if "margin" in shape:
        return {"until": HOUR * until, "per_hour": periods[0][2] / periods[0][1], "margin": shape["margin"]}
    arrivals = {"until": HOUR * until, "per_hour": sum(each[2] for each in periods) / until}
    if shape.get("told") == "periods":
        arrivals["expected"] = [
            {"begins_at": HOUR * begins, "ends_at": HOUR * ends, "orders": count, "due": HOUR * due}
            for begins, ends, count, due in periods
        ]
    return arrivals


def played(day, plan=solved, overrun=(0.85, 1.25)):
    """Return a day's late orders and its picking time. The dispatcher asks each minute while a picker is free."""
    pickers, luck = {each["id"]: each for each in day["pickers"]}, random.Random(0)
    promised, back = dict.fromkeys(pickers, 0), dict.fromkeys(pickers, 0)
    waiting, now, late, seconds = {order["id"]: order for order in day["orders"]}, 0, 0, 0
    while waiting:
        assert now < 12 * HOUR, "orders wait for ever"
        idle = [name for name, each in pickers.items() if back[name] <= now and walk(each, now, 0)[0] == now]
        if idle and (known := [order for order in waiting.values() if order["released_at"] <= now]):
            crew = [
                each | {"available_at": now if back[name] <= now else max(promised[name], now + 30)}
                for name, each in pickers.items()
            ]
            for route in plan(day | {"orders": known, "pickers": crew})["routes"]:
                if (name := route.get("picker")) in idle and route["begins_at"] <= now:
                    idle.remove(name)
                    promised[name] = math.ceil(walk(pickers[name], now, route["duration"])[1])
                    back[name] = math.ceil(walk(pickers[name], now, route["duration"] * luck.uniform(*overrun))[1])
                    late += sum(waiting.pop(each)["due"] < back[name] for each in route["orders"])
                    seconds += route["duration"]
        now = min(each if each > now else now + 60 for each in back.values())
    return late, seconds


def at_once(request):
    """A plan that sends whatever is open."""
    return solved({name: value for name, value in request.items() if name != "arrivals"})
