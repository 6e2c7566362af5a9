"""Tiny requests that between them need every kernel."""

import gc
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from ...schemas import (
    Aisle,
    Bin,
    Cart,
    Closure,
    Junction,
    Layout,
    Location,
    Order,
    Pace,
    Passage,
    Pick,
    Picker,
    PickList,
    Point,
    Request,
    Slotting,
    Stock,
)
from ..arrays import route_arrays
from ..floors.cache import prepare
from ..solve import solve
from .folder import note_all_compiled, prune


def _floor(one_way: Any = None, blocks: int = 1) -> Layout:
    aisles = [Aisle("A", 0, one_way=one_way), Aisle("B", 3)]
    return Layout(aisles=aisles, cross_aisles=[0.0, 500.0, 999.0][: blocks + 1], depot=Point("A", 0))


def _free_form() -> Layout:
    corners = [Junction("a", 0, 0), Junction("b", 0, 999)]
    return Layout(junctions=corners, passages=[Passage("B", ["a", "b"])], depot=Point("B", 0))


def _solve(layout: Layout, **fields: Any) -> None:
    if error := solve(Request("warm-up", layout, work_limit=1000, **fields)).error:
        raise RuntimeError(error.message)


def _route(layout: Layout, algorithm: str, picks: int = 2) -> None:
    _solve(layout, pick_lists=[PickList("list", [Pick(str(y), "B", y) for y in range(picks)])], algorithm=algorithm)


def _batch(layout: Layout, orders: int = 20, on_a_cart: int = 3) -> None:
    _solve(layout, orders=[Order(str(y), [Pick("1", "B", y)]) for y in range(orders)], cart=Cart(orders=on_a_cart))


def _one_block() -> None:
    _solve(_floor(), pick_lists=[PickList("list", [Pick("1", "B", 1)])], include_path=True)


def _one_block_batching() -> None:
    route_arrays(prepare(_floor()), [1], [1.0], [0, 1])
    _batch(_floor())
    _batch(_floor(), orders=2)


def _frontier() -> None:
    _route(_floor(), "frontier")
    _route(_free_form(), "frontier")
    _batch(_floor(blocks=2))
    _batch(_free_form())


def _network() -> None:
    _route(_floor("to_back"), "network")
    _route(_floor(), "network", 20)
    flowing = [PickList("list", [Pick("1", "A", 9)], end=Point("A", 500))]
    _solve(_floor("to_back"), pick_lists=flowing, include_path=True, closed=[Closure(cross_aisle=500.0)])


def _one_way() -> None:
    _route(_floor("to_back"), "one_way")


def _relocation() -> None:
    _batch(_floor(), orders=900, on_a_cart=30)


def _insertion() -> None:
    _batch(_floor("to_back", blocks=2))


def _pickers() -> None:
    _solve(_floor(), pick_lists=[PickList(name, []) for name in "ab"], pace=Pace(1, 0, 1), pickers=[Picker("one")])


def _turns() -> None:
    orders = [Order(str(y), [Pick("1", "B", y)], due=0) for y in range(20)]
    _solve(_floor(), orders=orders, cart=Cart(orders=3), pace=Pace(1), pickers=[Picker("one")])


def _slotting() -> None:
    layout = replace(_floor(), locations={name: Location("B", y) for name, y in (("near", 1), ("far", 9))})
    slotting = Slotting(1, [Bin("near", empty=True), Bin("far")])
    _solve(layout, pick_lists=[PickList("list", [Pick("1", location="far")])], slotting=slotting)


def _covering() -> None:
    stock, lists = [Stock("nut", 1, "B", y) for y in range(1, 99)], [PickList("list", [Pick("1", sku="nut")])]
    _solve(_floor(), pick_lists=lists, stock=stock)


# Kernels that share code are in one part, so that processes which share the parts out compile little twice.
# Their order is such that neither waits long for a kernel that the other has begun.
PARTS: list[list[Callable[[], None]]] = [
    [_one_block, _frontier, _covering, _one_way, _turns],
    [_relocation, _pickers, _network, _insertion, _slotting, _one_block_batching],
]


def compile_part(number: int) -> None:
    gc.disable()  # The compiler makes many objects that live long, and collecting them costs a tenth of its time.
    try:
        for step in PARTS[number]:
            step()
    finally:
        gc.enable()


def compile_kernels(everything: bool) -> None:
    """Compile or load the kernels for one block, or all of them."""
    if not everything:
        _one_block()
        return
    for number in range(len(PARTS)):
        compile_part(number)
    declare_compiled()


def declare_compiled() -> None:
    """Call this when every part is done."""
    note_all_compiled()
    prune()
