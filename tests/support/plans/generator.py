"""Seeded requests that mix every feature of planning, on every kind of floor."""

import math
import random
from collections import Counter
from statistics import mean

from support.oracle import Oracle
from support.plans.stock import draws_on_stock, exact
from support.plans.wave import load_of
from support.walks import random_floor


def random_request(seed, size, form, floor=None, *, lines=None, always=(), never=()):
    """A request with `size` of the form "orders" or "pick_lists", and `lines` picks in all.

    Each of the `FEATURES` comes by chance, unless it is named in `always` or `never`.
    """
    assert {*always, *never} <= FEATURES.keys()
    draft = Draft(random.Random(f"{seed} {size} {form} {floor}"), size, form, floor, lines or 2 * size)
    added = {form, None}
    for name, (chance, needs, add) in FEATURES.items():
        if (draft.rng.random() < chance or name in always) and name not in never and needs in added:
            add(draft)
            added.add(name)
    return draft.request


def tiny_request(seed, form, **choices):
    """A request that is small enough for the brute force."""
    rng = random.Random(seed)
    size = rng.choice([1, 2, 3, 3, 4, 4, 5, 5])
    return random_request(seed, size, form, lines=rng.randint(max(size, 2), 7), **choices)


class Draft:
    """A plain request, to which features are added. A picker can walk from any of its `places` to any other."""

    def __init__(self, rng, size, form, floor, lines):
        self.rng = rng
        layout, closed, round_trips = _reachable_floor(rng, floor, min(60, 3 * lines + 6))
        self.places = [place for place, _ in round_trips]
        self.round_trip = mean(distance for _, distance in round_trips)
        self.orders = [{"id": f"o{number}", "picks": []} for number in range(size)]
        for order in self.orders + rng.choices(self.orders, k=lines - size):
            order["picks"].append({"id": f"l{len(order['picks'])}"} | self.place())
        self.picks = [pick for order in self.orders for pick in order["picks"]]
        self.request = {"id": "wave", "layout": layout, "closed": closed, "seed": rng.randrange(100), form: self.orders}
        if form == "orders":
            self.request["cart"] = {"orders": rng.choice([1, 2, 2, 3, 4] if size < 10 else [2, 3, 6, 12])}

    def place(self):
        return dict(self.rng.choice(self.places))

    def some(self, members, share):
        return [member for member in members if self.rng.random() < share]

    def work_seconds(self):
        """Roughly how long the pickers take over all the routes."""
        routes = len(self.orders) / (2 if "cart" in self.request else 1)
        return self.route_seconds() * (1 + routes / len(self.request["pickers"]))

    def route_seconds(self):
        """Roughly how long a route takes."""
        pace = self.request["pace"]
        return 1.5 * self.round_trip / pace["speed"] + pace["seconds_per_route"] + 2 * pace["seconds_per_line"]


def _reachable_floor(rng, kind, count):
    """A layout, its closures, and places that have a way from the depot and back, each with that distance."""
    while True:
        layout, closed, place = random_floor(rng, kind)
        places = [place() for _ in range(count)]
        oracle = Oracle(layout, {"picks": [each | {"id": number} for number, each in enumerate(places)]}, closed)
        reached = [number for number in range(count) if oracle.walked([number]) < math.inf]
        if len({oracle.spot[number] for number in reached}) >= 4:
            return layout, closed, [(places[number], oracle.walked([number])) for number in reached]


def _add_stock(draft):
    """Most picks lose their place and draw on the stock. An item has up to three lines and three bins."""
    rng, stock = draft.rng, []
    unit = exact(rng.choice([1, 1, 0.5, 0.1]))
    picks = draft.some(draft.picks, rng.choice([0.6, 1]))
    skus = [f"s{number}" for number in range(len(picks) // 3 + 1)]
    demand, supply = Counter(), rng.choice([[0.7, 1, 1.3], [1, 1.3, 2], [2, 9]])
    for pick, sku in zip(picks, rng.sample(3 * skus, len(picks)), strict=True):
        units = rng.choice([1, 1, 2, 3, 5])
        del pick["aisle"], pick["y"]
        pick |= {"sku": sku} | ({} if units * unit == 1 else {"quantity": float(units * unit)})
        demand[sku] += units
    for sku in skus:
        bins = rng.choice([1, 2, 2, 3, 3, 3])
        units = Counter(rng.choices(range(bins), k=round(demand[sku] * rng.choice(supply))))
        stock += [{"sku": sku, "quantity": float(units[each] * unit)} | draft.place() for each in range(bins)]
    rng.shuffle(stock)
    draft.request["stock"] = stock
    for pick in draft.some([pick for pick in draft.picks if not draws_on_stock(pick)], 0.3):
        pick |= {"sku": rng.choice(skus), "quantity": 2}  # With a place of its own, it still draws on nothing.


def _add_stock_ranks(draft):
    for entry in draft.some(draft.request["stock"], 0.7):
        entry["rank"] = draft.rng.choice([-1, 0, 1, 1, 20270301])


def _add_lots(draft):
    lots = {}
    for entry in draft.some(draft.request["stock"], 0.8):
        entry["lot"] = draft.rng.choice(["L1", "L1", "L2"])
        lots.setdefault(entry["sku"], []).append(entry["lot"])
    for pick in draft.some(filter(draws_on_stock, draft.picks), 0.4):
        pick["lot"] = draft.rng.choice(lots.get(pick["sku"], ["L9"]))


def _add_short_picks(draft):
    draft.request["short_picks"] = True


def _add_pick_ranks(draft):
    for pick in draft.some(draft.picks, 0.6):
        pick["rank"] = draft.rng.choice([-3, 1, 2])


def _add_own_ends(draft):
    for end in ("start", "end"):
        for pick_list in draft.some(draft.orders, 0.4):
            pick_list[end] = draft.place()


def _add_groups(draft):
    for order in draft.some(draft.orders, 0.7):
        order["group"] = draft.rng.choice(["post", "post", "freight"])


def _add_rush(draft):
    for order in draft.some(draft.orders, draft.rng.choice([0.2, 0.5])):
        order["priority"] = "rush"


def _add_cart_limits(draft):
    """Limits on lines, weight or volume, which every order fits by itself."""
    rng, cart = draft.rng, draft.request["cart"]
    for order in draft.orders:
        order |= {"weight": rng.choice([1, 2, 4, 5, 7]), "volume": rng.choice([0, 0.1, 0.2, 0.3])}
    for name in rng.sample(["lines", "weight", "volume"], rng.randint(1, 3)):
        largest = max(load_of([order])[name] for order in draft.orders) or exact(0.1)
        limit = largest * exact(rng.choice([1, 1.5, 2, 3]))
        cart[name] = int(limit) if name == "lines" else float(limit)
    if rng.random() < 0.5:
        del cart["orders"]


def _add_pace(draft):
    choose = draft.rng.choice
    draft.request["pace"] = {
        "speed": choose([0.5, 1, 1.25]),
        "seconds_per_line": choose([0, 3, 15]),
        "seconds_per_route": choose([0, 10, 45]),
    }


def _add_pickers(draft):
    count = draft.rng.choice([1, 1, 2, 2, 3]) * (1 + len(draft.orders) // 60)
    pickers = draft.request["pickers"] = [{"id": f"w{number}"} for number in range(count)]
    for picker in draft.some(pickers, 0.4):
        picker["available_at"] = round(draft.rng.uniform(0, 1.5) * draft.route_seconds())


def _add_due_times(draft):
    """From too tight to keep, to easy. Half of the requests have a few cut-offs that the orders share."""
    rng = draft.rng
    horizon = draft.work_seconds() * rng.choice([0.5, 1, 2])
    times = [round(rng.uniform(0.1, 1) * horizon) for _ in range(rng.choice([3, 1000]))]
    for order in draft.some(draft.orders, 0.75):
        order["due"] = rng.choice(times)


def _add_releases(draft):
    """Some are past, and some come after the order is due. Half of the requests release their orders in waves."""
    rng = draft.rng
    horizon = draft.work_seconds() * rng.choice([0.3, 1])
    times = [round(rng.uniform(-0.2, 1) * horizon) for _ in range(rng.choice([2, 1000]))]
    for order in draft.some(draft.orders, 0.7):
        order["released_at"] = rng.choice(times)


def _add_breaks(draft):
    """In any order. They may overlap, be empty or past, or begin just as the picker comes or an order is released."""
    rng = draft.rng
    releases = [order["released_at"] for order in draft.orders if "released_at" in order]
    for picker in draft.some(draft.request["pickers"], 0.8):
        times = [round(rng.uniform(-0.2, 1) * draft.work_seconds()) for _ in range(6)]
        starts = rng.choices([*times, picker.get("available_at", 0), *releases[:1]], k=rng.randint(1, 3))
        lengths = [round(rng.choice([0, 0.2, 0.5, 1, 2]) * draft.route_seconds()) for _ in starts]
        picker["breaks"] = [[start, start + length] for start, length in zip(starts, lengths, strict=True)]


def _add_shift_ends(draft):
    """From a shift that is over, to one with time to spare."""
    rng = draft.rng
    for picker in draft.some(draft.request["pickers"], rng.choice([0.6, 1, 1])):
        picker["until"] = round(rng.uniform(-0.1, 1.3) * draft.work_seconds())


def _add_first_number(draft):
    draft.request["cart"]["first_number"] = draft.rng.choice([2, 9, 1000])


# Each feature: (its chance, the form or the earlier feature that it needs, what adds it).
FEATURES = {
    "stock": (0.8, None, _add_stock),
    "stock ranks": (0.45, "stock", _add_stock_ranks),
    "lots": (0.4, "stock", _add_lots),
    "short picks": (0.45, "stock", _add_short_picks),
    "pick ranks": (0.35, None, _add_pick_ranks),
    "own ends": (0.4, "pick_lists", _add_own_ends),
    "groups": (0.35, "orders", _add_groups),
    "rush": (0.55, None, _add_rush),
    "cart limits": (0.5, "orders", _add_cart_limits),
    "pace": (0.8, None, _add_pace),
    "pickers": (0.75, "pace", _add_pickers),
    "due times": (0.8, "pickers", _add_due_times),
    "releases": (0.3, "pickers", _add_releases),
    "breaks": (0.3, "pickers", _add_breaks),
    "shift ends": (0.3, "pickers", _add_shift_ends),
    "first number": (0.2, "orders", _add_first_number),
}
WORKING_TIMES = ["releases", "breaks", "shift ends"]
