"""A request as the judge reads it: the admitted orders, the floor's distances, and the rules for carts and times."""

import math
from itertools import pairwise

from support.oracle import Oracle
from support.plans.stock import admit, draws_on_stock, exact, is_rush, items_of


class Wave:
    """A pick list is an order that rides alone. Every place must be within reach, and every order must fit a cart."""

    def __init__(self, request):
        self.request, self.has_carts = request, bool(request.get("orders"))
        self.admission = admit(request)
        self.orders = {order["id"]: order for order in self.admission.orders}
        self.items = items_of(request, self.admission.lines)
        self.pace = request.get("pace", request["layout"].get("pace"))
        self.pickers = request.get("pickers", [])
        self.now = min((picker.get("available_at", 0) for picker in self.pickers), default=0)
        self.earliest_due = min((order.get("due", math.inf) for order in self.orders.values()), default=math.inf)

        places = [*request.get("stock", ()), *(x.pick for x in self.admission.lines if not draws_on_stock(x.pick))]
        places += [end for order in [{}, *self.orders.values()] for end in self.ends(order)]
        picks = [place | {"id": number} for number, place in enumerate(places)]
        self.oracle = Oracle(request["layout"], {"picks": picks}, request.get("closed", ()))
        self.distance = self.oracle.distance.tolist()

    def node(self, place):
        """The place's row in `distance`."""
        return self.oracle.index[self.oracle.point(place)]

    def ends(self, order):
        layout = self.request["layout"]
        return order.get("start", layout["depot"]), order.get("end", layout.get("end", layout["depot"]))

    def walked(self, order, places):
        """The distance through the places in turn, between the ends of the order's route."""
        if not places:
            return 0
        start, end = self.ends(order)
        legs = pairwise(map(self.node, [start, *places, end]))
        return start.get("offset", 0) + sum(self.distance[a][b] for a, b in legs) + end.get("offset", 0)

    def cost(self, distance, steps):
        """A route's duration, or its distance where there is no pace."""
        if not self.pace:
            return distance
        fixed = self.pace.get("seconds_per_route", 0) + steps * self.pace.get("seconds_per_line", 0)
        return distance / self.pace["speed"] + fixed

    def planned_due(self, order):
        return order.get("due", self.earliest_due if is_rush(order) else math.inf)

    def fits(self, orders):
        """Whether the orders may share a route."""
        if not self.has_carts:
            return len(orders) == 1
        cart = self.request["cart"]
        within_limits = all(total <= exact(cart[name]) for name, total in load_of(orders).items() if name in cart)
        return within_limits and len({order.get("group") for order in orders}) == 1


def load_of(orders):
    load = {"orders": len(orders), "lines": sum(len(order["picks"]) for order in orders)}
    for name in ("weight", "volume"):
        of_picks = [sum(exact(pick.get(name, 0)) for pick in order["picks"]) for order in orders]
        load[name] = sum(map(max, of_picks, (exact(order.get(name, 0)) for order in orders)))
    return load
