"""How kernels are compiled, and where the machine code is kept.

Kernels allocate nothing: callers pass the arrays in. That lets them be compiled without Numba's reference
counting, which would otherwise cost more than a stage of the dynamic program at every call between them.
"""

import functools
import hashlib
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, SupportsIndex, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Records = NDArray[np.void]

# Numba compiles a function anew for each literal that it is called with. This hides one.
variable: Callable[[SupportsIndex], int] = np.int64  # type: ignore[assignment]

F = TypeVar("F", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (.*)", re.MULTILINE)


def inner(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return numba.njit(no_cpython_wrapper=True, **OPTIONS)(function)


def inlined(function: F) -> F:
    """The same, merged into each caller, so that a constant argument is folded into the code."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function)


def kernel(function: F) -> F:
    """Compile a function that Python calls, at its first call, and keep the code on disk."""
    users_choice = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder() / digest_of(Path(function.__code__.co_filename)))
    try:
        return numba.njit(cache=True, **OPTIONS)(function)
    except RuntimeError:  # No folder can be written to, so each process compiles for itself.
        return numba.njit(**OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_choice


def cache_folder() -> Path:
    return Path(
        numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "pickroute"
    )


@functools.cache
def digest_of(source: Path) -> str:
    """A digest of a module and of all that it imports. Numba itself watches only the kernel's own file."""
    found, pending = {source}, [source]
    while pending:
        fresh = _imports(pending.pop()) - found
        found |= fresh
        pending += fresh
    return hashlib.blake2b("".join(map(_text, sorted(found))).encode(), digest_size=8).hexdigest()


@functools.cache
def _text(source: Path) -> str:
    return source.read_text(encoding="utf-8")


@functools.cache
def _imports(source: Path) -> set[Path]:
    """The solver's own files that a module imports."""
    files = set()
    for dots, module, names in _RELATIVE_IMPORT.findall(_text(source)):
        path = source.parents[len(dots) - 1].joinpath(*module.split("."))
        if not path.is_relative_to(Path(__file__).parent):
            continue
        if path.is_dir():
            for name in names.split(", "):
                candidates = path / f"{name}.py", path / name / "__init__.py", path / "__init__.py"
                files.add(next(each for each in candidates if each.exists()))
        else:
            files.add(path.with_suffix(".py"))
    return files
