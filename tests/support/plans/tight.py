"""Waves whose cut-offs are just what carts filled by due time can meet, so that a plan with nothing late is known."""

import math
import random
from itertools import groupby

from support.cases import block, solved
from support.plans.times import walk

PACE = {"speed": 1, "seconds_per_line": 8, "seconds_per_route": 45}


def tight_wave(seed, size):
    """A request with features by chance, and the picking time of the plan that is known."""
    rng = random.Random(f"tight {seed} {size}")
    layout = block(range(0, 3 * rng.choice([8, 14, 22]), 3), rng.choice([[0, 36], [0, 18, 36], [0, 12, 24, 36]]))
    if rng.random() < 0.3:
        for number, aisle in enumerate(layout["aisles"]):
            aisle["one_way"] = "to_front" if number % 2 else "to_back"
    pickers = [
        {"id": f"w{at}", "available_at": at * rng.choice([0, 150])} for at in range(rng.randint(1, 3) + size // 100)
    ]
    span = 110 * size / len(pickers)
    for picker in pickers if rng.random() < 0.6 else []:
        picker["breaks"] = [[begins := round(rng.uniform(0.2, 0.7) * span), begins + round(span / 12)]]
    request = {"id": f"tight-{size}-{seed}", "layout": layout, "pace": PACE, "pickers": pickers}
    request |= _orders_and_stock(rng, layout, size, span)
    request["cart"] = rng.choice([{"orders": 4}, {"orders": 6}, {"orders": 10}, {"orders": 8, "weight": 30}])
    return request, _set_due_times(request, _filled_by_due_time(rng, request))


def _orders_and_stock(rng, layout, size, span):
    def place():
        return {"aisle": rng.choice(layout["aisles"])["name"], "y": rng.randint(1, 35)}

    ranks, groups, cut_offs = rng.choice([1, 3]), rng.choice([1, 2, 4]), rng.choice([2, 3, 5])
    from_stock, released, rush = rng.choice([0, 0.7]), rng.choice([0, 0.3, 0.6]), rng.choice([0, 0.08])
    orders, stock = [], []
    for number in range(size):
        picks = [{"id": f"l{at}", "rank": rng.randrange(ranks)} for at in range(rng.choice([1, 1, 2, 2, 3, 6]))]
        for pick in picks:
            if rng.random() < from_stock:
                pick["sku"] = f"s{len(stock)}"
                stock += [{"sku": pick["sku"], "quantity": 1} | place() for _ in range(rng.randint(1, 3))]
            else:
                pick |= place()
        order = {"id": f"o{number}", "picks": picks, "weight": rng.randint(1, 9), "group": f"g{rng.randrange(groups)}"}
        order["due"] = rng.randrange(cut_offs)  # Only its turn, so far.
        order |= {"released_at": round(rng.uniform(0, 0.4) * span)} if rng.random() < released else {}
        orders.append(order | ({"priority": "rush"} if rng.random() < rush else {}))
    return {"orders": orders} | ({"stock": stock} if stock else {})


def _filled_by_due_time(rng, request):
    """Fill carts in one of the ways that a site might: each cut-off apart or not, and by release or as listed."""
    apart, by_release, carts = rng.random() < 0.7, rng.random() < 0.5, []
    in_turn = sorted(request["orders"], key=lambda x: (x["group"], x["due"], by_release * x.get("released_at", 0)))
    for _, orders in groupby(in_turn, lambda x: (x["group"], apart * x["due"])):
        carts.append([])
        for order in orders:
            weight = sum(each["weight"] for each in [*carts[-1], order])
            if len(carts[-1]) == request["cart"]["orders"] or weight > request["cart"].get("weight", math.inf):
                carts.append([])
            carts[-1].append(order)
    return sorted(carts, key=lambda cart: (cart[0]["due"], _release_of(cart)))


def _release_of(cart):
    return max(order.get("released_at", 0) for order in cart)


def _set_due_times(request, carts):
    """Walk the carts in turn, and make each cut-off the time at which its last order is back."""
    lists = [
        {"id": str(at), "picks": [x | {"id": order["id"] + x["id"]} for order in cart for x in order["picks"]]}
        for at, cart in enumerate(carts)
    ]
    asked = {name: request[name] for name in ("id", "layout", "pace", "stock") if name in request}
    result = solved(asked | {"pick_lists": lists, "work_limit": 300_000})
    free, back = [each["available_at"] for each in request["pickers"]], {}
    for cart, route in zip(carts, result["routes"], strict=True):
        at = free.index(min(free))
        free[at] = float(walk(request["pickers"][at], max(free[at], _release_of(cart)), route["duration"])[1])
        for order in cart:
            back[order["due"]] = max(back.get(order["due"], 0), math.ceil(free[at]))
    for order in request["orders"]:
        order["due"] = back[order["due"]]
    return result["duration"]
