"""Who gets the stock, and which bins they may take it from. Quantities are exact decimals."""

from collections import Counter, defaultdict
from decimal import Decimal
from typing import NamedTuple


def exact(number):
    return Decimal(str(number))


def is_rush(order):
    return order.get("priority") == "rush"


def draws_on_stock(pick):
    return "aisle" not in pick and "location" not in pick


class Line(NamedTuple):
    """A pick that is served, and how much it gets."""

    order: str
    pick: dict
    quantity: Decimal

    @property
    def key(self):
        return self.order, self.pick["id"]


class Admission(NamedTuple):
    """Which orders ride, and what becomes of each pick. Picks are keyed by their order's id and their own."""

    orders: list[dict]
    lines: list[Line]
    rejected: dict[tuple[str, str], str]
    short: dict[tuple[str, str], Decimal]


def admit(request):
    """Share out the stock: rush orders first, then by due time, then in the request's order."""
    orders = request.get("orders") or request["pick_lists"]
    left = Counter()  # By item and lot, where the lot None stands for all of the item.
    for entry in request.get("stock", ()):
        for pool in _pools(entry):
            left[pool] += exact(entry["quantity"])

    lines, rejected, short, dropped = [], {}, {}, set()
    never = float("inf")
    earliest = min((order.get("due", never) for order in orders), default=never)
    for order in sorted(orders, key=lambda x: (not is_rush(x), x.get("due", earliest if is_rush(x) else never))):
        own, drawn, unserved = [], Counter(), []
        for pick in order["picks"]:
            key, wanted = (order["id"], pick["id"]), exact(pick.get("quantity", 1))
            pools = _pools(pick) if draws_on_stock(pick) else ()
            quantity = min([wanted, *(left[pool] - drawn[pool] for pool in pools)])
            if quantity < wanted and not request.get("short_picks"):
                unserved.append(key)
                continue
            if quantity < wanted:
                short[key] = wanted - quantity
            if quantity:
                own.append(Line(order["id"], pick, quantity))
                drawn.update(dict.fromkeys(pools, quantity))
        rejected |= dict.fromkeys(unserved, "out_of_stock")
        if unserved and request.get("orders"):
            rejected |= {line.key: "incomplete_order" for line in own}
            dropped.add(order["id"])
        else:
            lines += own
            left.subtract(drawn)
    return Admission([order for order in orders if order["id"] not in dropped], lines, rejected, short)


def _pools(entry):
    return {(entry["sku"], None), (entry["sku"], entry.get("lot"))}


class Item:
    """One item's lines and bins, with what the lots and the ranks of stock demand of them.

    `allowed[lot]` holds the bins that a line of that lot, or of None, may take from. `emptied` holds the bins
    that must be used up.
    """

    def __init__(self, lines, bins):
        self.lines, self.bins = lines, bins
        self.holds = {index: exact(entry["quantity"]) for index, entry in bins.items()}
        self.allowed, self.emptied = {}, set()
        demand = Counter()
        for line in lines:
            demand[line.pick.get("lot")] += line.quantity

        left_by_rank = self._by_rank(bins)
        for lot in demand.keys() - {None}:
            of_lot = [index for index, entry in bins.items() if entry.get("lot") == lot]
            left_by_rank.subtract(self._draw(lot, demand[lot], of_lot, self._by_rank(of_lot)))
        if None in demand:
            self._draw(None, demand[None], bins.keys() - self.emptied, left_by_rank)

    def _by_rank(self, indices):
        totals = Counter()
        for index in indices:
            totals[self.bins[index].get("rank", 0)] += self.holds[index]
        return totals

    def _draw(self, lot, wanted, indices, left_by_rank):
        """Meet one lot's demand from the lowest rank up. Returns how much each rank gives."""
        drawn = {}
        for rank in sorted(left_by_rank):
            if wanted:
                drawn[rank] = min(wanted, left_by_rank[rank])
                wanted -= drawn[rank]
        ranks = {index: self.bins[index].get("rank", 0) for index in indices if self.holds[index]}
        self.allowed[lot] = sorted(index for index, rank in ranks.items() if rank <= max(drawn))
        self.emptied |= {index for index, rank in ranks.items() if rank < max(drawn)}
        return drawn


def items_of(request, lines):
    """The items that the lines draw from the stock, by sku."""
    wanted, bins = defaultdict(list), defaultdict(dict)
    for line in lines:
        if draws_on_stock(line.pick):
            wanted[line.pick["sku"]].append(line)
    for index, entry in enumerate(request.get("stock", ())):
        bins[entry["sku"]][index] = entry
    return {sku: Item(own, bins[sku]) for sku, own in wanted.items()}
