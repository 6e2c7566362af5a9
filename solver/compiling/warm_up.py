"""Compiling the kernels ahead of the first request, and telling users when that happens."""

import contextlib
import functools
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core import event

from ..schemas import Aisle, Cart, Closure, Junction, Layout, Order, Passage, Pick, PickList, Point, Request
from ..schemas.request import Algorithm
from .jit import cache_folder, digest_of
from .solve import solve


class NotCompiled(BaseException):
    """A kernel is not on disk yet. Not an Exception, so that it passes through the solver and its callers."""


class _BeforeCompiling(event.Listener):  # type: ignore[misc]
    def __init__(self, call: Callable[[], Any]) -> None:
        self._call = call

    def on_start(self, _: Any) -> None:
        self._call()

    def on_end(self, _: Any) -> None:
        pass


def on_first_compile(tell: Callable[[], Any]) -> None:
    """Call `tell` once, if a kernel turns out not to be on disk yet."""
    event.register("numba:compile", _BeforeCompiling(functools.cache(tell)))


def refuse_to_compile_while(condition: Callable[[], bool]) -> None:
    """Meanwhile, a solve that needs a kernel that is not on disk raises `NotCompiled`."""

    def check() -> None:
        if condition():
            raise NotCompiled

    event.register("numba:compile", _BeforeCompiling(check))


def can_keep_kernels() -> bool:
    with contextlib.suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
    return os.access(cache_folder(), os.W_OK)


def all_compiled() -> bool:
    return _receipt().exists()


def _receipt() -> Path:
    """A file that says that every kernel is on disk: for this source, in this place, and for this processor."""
    processor = numba.config.CPU_NAME or binding.get_host_cpu_name() + binding.get_host_cpu_features().flatten()
    facts = __file__, digest_of(Path(__file__)), numba.__version__, sys.version, processor
    return cache_folder() / f"complete-{hashlib.blake2b(repr(facts).encode(), digest_size=8).hexdigest()}"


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
        flowing = on("to_back", "network", 2)
        flowing.closed = [Closure(cross_aisle=50.0)]
        flowing.pick_lists = [PickList("list", [Pick("1", "A", 9)], end=Point("A", 50))]
        loose = on(None, "frontier", 2)
        corners = [Junction("a", 0, 0), Junction("b", 0, 9)]
        loose.layout = Layout(junctions=corners, passages=[Passage("B", ["a", "b"])], depot=Point("B", 0))
        requests += [loose, on(None, "frontier", 2), on("to_back", "network", 2), on("to_back", "network", 20), flowing]
        requests += [batching(None, 1), batching(None, 2), batching("to_back", 1), batching(None, 1, orders=2)]
    for request in requests:
        if error := solve(request).error:
            raise RuntimeError(error.message)
    if everything and can_keep_kernels():
        _receipt().touch()
