"""Telling users that a kernel is being compiled, or refusing to wait for that."""

import functools
from collections.abc import Callable
from typing import Any

from numba.core import event

from ..jit import WAITING_FOR_COMPILE, OnStart


class NotCompiled(BaseException):
    """A kernel is not on disk yet. Not an Exception, so that it passes through the solver and its callers."""


def while_compiling(tell: Callable[[], Any]) -> None:
    """Call `tell` again and again while this process compiles, or waits for another to."""
    for kind in ("numba:compile", WAITING_FOR_COMPILE):
        event.register(kind, OnStart(tell))


def on_first_compile(tell: Callable[[], Any]) -> None:
    """Call `tell` once, when this process first compiles or waits for another to."""
    while_compiling(functools.cache(tell))


def refuse_to_compile_while(condition: Callable[[], bool]) -> None:
    """Make a solve raise `NotCompiled` for a kernel that is not on disk, while `condition` holds."""

    def check() -> None:
        if condition():
            raise NotCompiled

    while_compiling(check)
