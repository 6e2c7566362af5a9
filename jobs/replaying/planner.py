"""Every request that a replay makes. Searches go to the runner, and walks in a given order are measured here."""

import contextlib
from typing import Any

from msgspec.structs import replace

from ...files.notes import InputError
from ...schemas import Arrivals, Cart, Order, Picker, PickList, Rejection, Result, Route
from ..runners import Runner
from ..walks import todays_walks
from .days import ReplayRules, RoutedCart, picks_of

_WAVE_WORK = 10  # A wave is planned once, and so gets this many calls' work.
_MOST_WORK, _ORDERS_AT_ONCE, _MOST_ORDERS_ON_A_CART = 10**9, 5000, 500


class Planner:
    """Makes and routes carts, with the cart, the pace and the limits of a replay's rules."""

    def __init__(self, rules: ReplayRules, runner: Runner) -> None:
        self._template, self._layout, self._runner = rules.template, rules.layout, runner
        self._walked: dict[tuple[str, ...], RoutedCart] = {}  # By picks. The simple ways and trials share many carts.

    def alone(self, orders: list[Order]) -> tuple[dict[str, float], list[Rejection]]:
        """Return the seconds that each order takes by itself, and the lines of those that no cart can pick."""
        assert self._template.cart
        singly = replace(self._template, cart=replace(self._template.cart, orders=1), work_limit=1)
        starts = range(0, len(orders), _ORDERS_AT_ONCE)
        requests = [replace(singly, orders=_timeless(orders[at : at + _ORDERS_AT_ONCE])) for at in starts]
        seconds: dict[str, float] = {}
        rejected: list[Rejection] = []
        with contextlib.closing(self._runner.solve_all(requests, self._layout)) as results:
            for result in map(_checked, results):
                rejected += result.rejected
                seconds |= {name: route.duration or 0 for route in result.routes for name in route.orders or ()}
        return seconds, rejected

    def running(self, orders: list[Order], pickers: list[Picker], arrivals: Arrivals | None) -> list[Route]:
        """Plan the open orders during the day, given the forecast of `arrivals`."""
        return self._solved(orders=orders, pickers=pickers, arrivals=arrivals).routes

    def batched(self, orders: list[Order], pickers: list[Picker]) -> list[RoutedCart]:
        """Batch one wave into our carts, in the order in which they set out."""
        work = min(_WAVE_WORK * (self._template.work_limit or 1), _MOST_WORK)
        routes = self._solved(orders=orders, pickers=pickers, work_limit=work).routes
        by_id = {order.id: order for order in orders}
        return [load_of(route, by_id) for route in sorted(routes, key=lambda route: route.begins_at or 0)]

    def filled_in_turn(self, orders: list[Order]) -> list[list[Order]]:
        """Fill carts with the orders one after another, as given."""
        from ...solver.facade import carts_in_arrival_order

        by_id = {order.id: order for order in orders}
        request = replace(self._template, orders=_timeless(orders))
        return [[by_id[each.id] for each in cart] for cart in carts_in_arrival_order(self._layout.floor, request)]

    def first_cart(self, orders: list[Order]) -> tuple[list[Order], bool]:
        """Return the orders that fill the first cart in turn, rush orders being first, and whether it is full."""
        cart = self._template.cart
        assert cart
        first = orders[: cart.orders or cart.lines or _MOST_ORDERS_ON_A_CART]
        if len(first) > 1 and (cart.lines or cart.weight or cart.volume):
            first = self.filled_in_turn(first)[0]
        return first, len(first) < len(orders) or len(first) == cart.orders

    def walked_as_today(self, orders: list[Order]) -> RoutedCart:
        """Route a cart as the site would. If one-way aisles allow no usual order, it takes the shortest route."""
        key = tuple(pick.id for order in orders for pick in order.picks)
        if key not in self._walked:
            self._walked[key] = self._todays_walk(orders)
        return self._walked[key]

    def _todays_walk(self, orders: list[Order]) -> RoutedCart:
        request = replace(self._template, pick_lists=[PickList("cart", picks_of(orders))])
        with self._runner.watching_the_compiler():
            walk = next(iter(todays_walks(request, self._layout.floor).values()), None)
        return RoutedCart(orders, walk.distance, walk.duration or 0) if walk else self.best_routed([orders])[0]

    def best_routed(self, carts: list[list[Order]]) -> list[RoutedCart]:
        """Route the given carts as pickroute routes its own."""
        whole = {str(number): cart for number, cart in enumerate(carts)}
        result = self._solved(orders=[Order(name, picks_of(cart)) for name, cart in whole.items()], cart=Cart(1))
        return [RoutedCart(whole[name], x.distance, x.duration or 0) for x in result.routes for name in x.orders or ()]

    def _solved(self, **fields: Any) -> Result:
        return _checked(self._runner.solve(replace(self._template, **fields), self._layout))


def _timeless(orders: list[Order]) -> list[Order]:
    return [replace(order, due=None, released_at=None) for order in orders]


def _checked(result: Result) -> Result:
    if result.error:
        raise InputError(f"the replay cannot be planned: {result.error.message}")
    return result


def load_of(route: Route, orders: dict[str, Order]) -> RoutedCart:
    return RoutedCart([orders[name] for name in route.orders or ()], route.distance, route.duration or 0)
