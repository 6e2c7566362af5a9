"""Every call that a replay makes to `solve`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from ...files.notes import InputError
from ...schemas import Arrivals, Cart, Layout, Order, Picker, PickList, Rejection, Request, Result, Route
from ..walks import bin_order
from .days import Load, picks_of

if TYPE_CHECKING:
    from ...solver import Floor

WAVE_WORK = 10  # A wave is planned once, and so gets this many calls' work.
_MOST_WORK, _ORDERS_AT_ONCE, _MOST_ORDERS_ON_A_CART = 10**9, 5000, 500


@dataclass
class Planner:
    template: Request  # With the layout, the cart, the pace and the limits, but no orders.
    _floor: "Floor | None" = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Planner, (self.template,)  # Another process prepares the floor anew.

    @property
    def layout(self) -> Layout:
        assert isinstance(self.template.layout, Layout)
        return self.template.layout

    @property
    def floor(self) -> "Floor":
        from ...solver import prepare

        if self._floor is None:
            self._floor = prepare(self.layout)
        return self._floor

    def alone(self, orders: list[Order], reject: Callable[[Rejection], None]) -> dict[str, float]:
        """The seconds that each order takes by itself. One that no cart can pick is rejected, for all ways alike."""
        assert self.template.cart
        seconds: dict[str, float] = {}
        cart = replace(self.template.cart, orders=1)
        for at in range(0, len(orders), _ORDERS_AT_ONCE):
            result = self._solved(orders=orders[at : at + _ORDERS_AT_ONCE], cart=cart, work_limit=1)
            for line in result.rejected:
                reject(line)
            seconds |= {name: route.duration or 0 for route in result.routes for name in route.orders or ()}
        return seconds

    def running(self, orders: list[Order], pickers: list[Picker], arrivals: Arrivals | None) -> list[Route]:
        """Plan the open orders during the day, given the forecast of `arrivals`."""
        return self._solved(orders=orders, pickers=pickers, arrivals=arrivals).routes

    def batched(self, orders: list[Order], pickers: list[Picker]) -> list[Load]:
        """Batch one wave into our carts, in the order in which they set out."""
        work = min(WAVE_WORK * (self.template.work_limit or 1), _MOST_WORK)
        routes = self._solved(orders=orders, pickers=pickers, work_limit=work).routes
        by_id = {order.id: order for order in orders}
        return [load_of(route, by_id) for route in sorted(routes, key=lambda route: route.begins_at or 0)]

    def filled_in_turn(self, orders: list[Order]) -> list[list[Order]]:
        """Fill carts with the orders one after another, as given."""
        from ...solver.facade import carts_in_arrival_order

        by_id = {order.id: order for order in orders}
        request = replace(self.template, orders=[replace(x, due=None, released_at=None) for x in orders])
        return [[by_id[each.id] for each in cart] for cart in carts_in_arrival_order(self.floor, request)]

    def first_cart(self, orders: list[Order]) -> tuple[list[Order], bool]:
        """Return the orders that fill the first cart in turn, rush orders being first, and whether it is full."""
        cart = self.template.cart
        assert cart
        first = orders[: cart.orders or cart.lines or _MOST_ORDERS_ON_A_CART]
        if len(first) > 1 and (cart.lines or cart.weight or cart.volume):
            first = self.filled_in_turn(first)[0]
        return first, len(first) < len(orders) or len(first) == cart.orders

    def walked_as_today(self, carts: list[list[Order]]) -> list[Load]:
        """Route each cart as the site would: in bin order or as listed, whichever is shorter.

        If one-way aisles allow neither, the cart takes the shortest route.
        """
        loads = []
        for cart in carts:
            listed = sorted(picks_of(cart), key=lambda pick: pick.rank)
            in_bin_order = sorted(listed, key=lambda pick: (pick.rank, bin_order(pick)))
            ways = [
                self._answer(pick_lists=[PickList("cart", x)], cart=None, algorithm="as_listed")
                for x in (listed, in_bin_order)
            ]
            walks = [Load(cart, x.distance, x.duration or 0) for x in ways if x.status == "ok"]
            loads.append(min(walks or self.best_routed([cart]), key=lambda load: load.distance))
        return loads

    def best_routed(self, carts: list[list[Order]]) -> list[Load]:
        """Route the given carts as pickroute routes its own."""
        whole = {str(number): cart for number, cart in enumerate(carts)}
        result = self._solved(orders=[Order(name, picks_of(cart)) for name, cart in whole.items()], cart=Cart(1))
        return [Load(whole[name], x.distance, x.duration or 0) for x in result.routes for name in x.orders or ()]

    def _answer(self, **fields: Any) -> Result:
        from ...solver import solve

        return solve(replace(self.template, **fields), self.floor)

    def _solved(self, **fields: Any) -> Result:
        result = self._answer(**fields)
        if result.error:
            raise InputError(f"the replay cannot be planned: {result.error.message}")
        return result


def load_of(route: Route, orders: dict[str, Order]) -> Load:
    return Load([orders[name] for name in route.orders or ()], route.distance, route.duration or 0)
