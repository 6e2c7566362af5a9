"""Compiling the kernels ahead of the first request, and telling users when that happens."""

from collections.abc import Callable
from typing import Any

from numba.core import event

from ..schemas import Aisle, Cart, Layout, Order, Pick, PickList, Point, Request
from ..schemas.request import Algorithm
from .solve import solve


def on_first_compile(tell: Callable[[], Any]) -> None:
    """Call `tell` once, if a kernel turns out not to be on disk yet."""

    class Listener(event.Listener):  # type: ignore[misc]
        told = False

        def on_start(self, _: Any) -> None:
            if not self.told:
                self.told = True
                tell()

        def on_end(self, _: Any) -> None:
            pass

    event.register("numba:compile", Listener())


def compile_kernels(everything: bool) -> None:
    """Route a few tiny waves, which compiles or loads the single-block kernels, or all of them."""

    def floor(one_way: Any, blocks: int = 1) -> Layout:
        aisles = [Aisle("A", 0, one_way=one_way), Aisle("B", 3)]
        return Layout(aisles=aisles, cross_aisles=[0.0, 50.0, 99.0][: blocks + 1], depot=Point("A", 0))

    def on(one_way: Any, algorithm: Algorithm, picks: int) -> Request:
        lists = [PickList("list", [Pick(str(y), "B", y) for y in range(picks)])]
        return Request("warm-up", floor(one_way), lists, algorithm, include_path=True, work_limit=1)

    def batching(one_way: Any, blocks: int, orders: int = 20) -> Request:
        wave = [Order(str(y), [Pick("1", "B", y)]) for y in range(orders)]
        return Request("warm-up", floor(one_way, blocks), orders=wave, cart=Cart(orders=3), work_limit=1000)

    requests = [on(None, "auto", 2)]
    if everything:
        requests += [on(None, "frontier", 2), on("to_back", "network", 20)]
        requests += [batching(None, 1), batching(None, 2), batching("to_back", 1), batching(None, 1, orders=2)]
    for request in requests:
        if error := solve(request).error:
            raise RuntimeError(error.message)
