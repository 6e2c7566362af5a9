"""How kernels are compiled, and where the machine code is kept.

Kernels allocate nothing: callers pass the arrays in. That lets them be compiled without Numba's reference
counting, which would otherwise cost more than a stage of the dynamic program at every call between them.
"""

import contextlib
import functools
import hashlib
import os
import re
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, SupportsIndex, TypeVar

import filelock
import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Records = NDArray[np.void]

# Makes a plain integer of a constant, or of one of another width.
variable: Callable[[SupportsIndex], int] = np.int64  # type: ignore[assignment]

F = TypeVar("F", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS = OPTIONS | {"no_cpython_wrapper": True}
WAITING_FOR_COMPILE = "pickroute:waiting_for_compile"  # An event, sent again and again.
folders_in_use: set[Path] = set()  # Each lies in a digest's folder, and Numba names it after the place of the source.
unwritable_folders: set[Path] = set()

_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (.*)", re.MULTILINE)


class OnStart(event.Listener):  # type: ignore[misc]
    """Makes a call whenever one of Numba's events starts."""

    def __init__(self, call: Callable[[], Any]) -> None:
        self._call = call

    def on_start(self, _: Any) -> None:
        self._call()

    def on_end(self, _: Any) -> None:
        pass


class _Loading(event.Listener, threading.local):  # type: ignore[misc]
    """Counts the seconds that this thread spends compiling or loading, which no request should pay for."""

    seconds, _depth, _since = 0.0, 0, 0.0

    def on_start(self, _: Any = None) -> None:
        if not self._depth:
            self._since = time.perf_counter()
        self._depth += 1

    def on_end(self, _: Any = None) -> None:
        self._depth -= 1
        if not self._depth:
            self.seconds += time.perf_counter() - self._since


loading_time = _Loading()
event.register("numba:compiler_lock", loading_time)


@contextlib.contextmanager
def loading() -> Iterator[None]:
    """Stop this thread's clocks during work that a process does only once."""
    loading_time.on_start()
    try:
        yield
    finally:
        loading_time.on_end()


def inner(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return _without_literals(numba.njit(**_INNER_OPTIONS)(function))


def inlined(function: F) -> F:
    """Compile a function into each of its callers, so that a constant argument is folded into the code."""
    return _without_literals(numba.njit(forceinline=True, **_INNER_OPTIONS)(function))


def _without_literals(function: F) -> F:
    """Compile a function once for all integer constants.

    Numba would compile it anew for each constant that it is called with, a counter's first value included. That is 327
    versions of 263 functions in place of 269, and 4% more time to compile. This ties us to no release of Numba: one
    that no longer calls `compile` only compiles those versions again.
    """
    dispatcher: Any = function
    compile_for = dispatcher.compile
    dispatcher.compile = lambda arguments: compile_for(tuple(map(numba.types.unliteral, arguments)))
    return function


def kernel(function: F) -> F:
    """Compile a function that Python calls, at its first call, and keep the code on disk."""
    return _kept(function, nogil=False)


def free_kernel(function: F) -> F:
    """Compile a kernel that lets other threads run meanwhile. It must write to no array that is kept with a floor."""
    return _kept(function, nogil=True)


def _kept(function: F, nogil: bool) -> F:
    """Compile a kernel into a folder that is named after its sources."""
    config, folder = numba.config, cache_folder() / digest_of(Path(function.__code__.co_filename))
    users_choice = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    # Numba's other places are not named after the sources, so a kernel there would outlive a change to its imports.
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(folder), "UserProvidedCacheLocator"
    try:
        compiled = numba.njit(cache=True, nogil=nogil, **OPTIONS)(function)
    except RuntimeError:  # Each process compiles for itself.
        unwritable_folders.add(folder)
        return numba.njit(nogil=nogil, **OPTIONS)(function)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = users_choice
    folders_in_use.add(Path(compiled.stats.cache_path))
    load_or_compile = compiled.compile

    def compile_in_turn(signature: Any) -> Any:
        with _in_turn(folder / f"{function.__name__}.lock"):
            try:
                return load_or_compile(signature)
            except OSError:  # As on a full disk. Numba has the code by now, and failed only to save it.
                unwritable_folders.add(folder)
                return load_or_compile(signature)

    compiled.compile = compile_in_turn
    return compiled


@contextlib.contextmanager
def _in_turn(path: Path) -> Iterator[None]:
    """Hold a kernel's lock, so that one process compiles it and the others then load it.

    The lock's file is empty unless its holder compiles. That tells those who wait whether they wait for a compiler.
    `filelock.FileLock` keeps its file to itself, so the file is opened here, and only locked by the library.
    """
    with loading(), contextlib.ExitStack() as stack:
        # Where the file system has no locks, several processes may each compile the kernel.
        with contextlib.suppress(OSError):
            lock = stack.enter_context(path.open("a"))
            while not filelock.lock_descriptor(lock.fileno(), blocking=False):
                if os.fstat(lock.fileno()).st_size:
                    event.start_event(WAITING_FOR_COMPILE)
                time.sleep(0.02)
            _mark(lock, compiling=False)  # The last holder may have been killed.
            stack.callback(_release, lock)
            stack.enter_context(event.install_listener("numba:compile", OnStart(lambda: _mark(lock, compiling=True))))
        yield


def _mark(lock: IO[str], compiling: bool) -> None:
    with contextlib.suppress(OSError):
        lock.truncate(int(compiling))
        os.utime(lock.name)  # Pruning reads from this when the kernel was last loaded.


def _release(lock: IO[str]) -> None:
    """Closing the file is not enough: a process that was forked meanwhile has it open too."""
    _mark(lock, compiling=False)
    with contextlib.suppress(OSError):
        filelock.unlock_descriptor(lock.fileno())


@functools.cache
def cache_folder() -> Path:
    """The folder for all kernels: the user's, or one beside the solver's source if only that can be written."""
    users = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    choices = Path(users, "pickroute"), Path(__file__).parent / "__pycache__" / "pickroute"
    return next(filter(_can_write, choices), choices[0])


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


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
