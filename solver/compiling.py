"""Compiling the kernels ahead of the first request, and telling users when that happens."""

from collections.abc import Callable
from typing import Any

from numba.core import event

from ..schemas import Aisle, Layout, Pick, PickList, Point, Request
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
    layout = Layout(aisles=[Aisle("A", 0), Aisle("B", 3)], cross_aisles=[0, 9], depot=Point("A", 0))
    lists = [PickList("list", [Pick("1", "A", 4), Pick("2", "B", 5)])]
    requests = [Request("block", layout, lists)]
    if everything:
        uneven = Layout(aisles=[Aisle("A", 0, length=7), Aisle("B", 3)], cross_aisles=[0, 9], depot=Point("A", 0))
        requests.append(Request("walks", uneven, lists, algorithm="as_listed", include_path=True))
    for request in requests:
        if error := solve(request).error:
            raise RuntimeError(error.message)
