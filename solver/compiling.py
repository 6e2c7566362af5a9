"""Compiling the kernels ahead of the first request, and telling users when that happens."""

from collections.abc import Callable
from typing import Any

from numba.core import event

from ..schemas import Aisle, Layout, Pick, PickList, Point, Request
from ..schemas.request import Algorithm
from .routing import solve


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

    def on(one_way: Any, algorithm: Algorithm, picks: int) -> Request:
        layout = Layout(
            aisles=[Aisle("A", 0, one_way=one_way), Aisle("B", 3)], cross_aisles=[0, 99], depot=Point("A", 0)
        )
        lists = [PickList("list", [Pick(str(y), "B", y) for y in range(picks)])]
        return Request("warm-up", layout, lists, algorithm, include_path=True, work_limit=1)

    requests = [on(None, "auto", 2)]
    if everything:
        requests += [on(None, "frontier", 2), on("to_back", "network", 20)]
    for request in requests:
        if error := solve(request).error:
            raise RuntimeError(error.message)
