"""The folder in which compiled kernels are kept."""

import contextlib
import hashlib
import re
import shutil
import sys
import time
from pathlib import Path

import numba
from llvmlite import binding

from ..jit import cache_folder, digest_of, folders_in_use, unwritable_folders

_SECONDS_TO_KEEP = 30 * 86_400


def can_keep_kernels() -> bool:
    """Whether compiled code can pass from one process to another on disk, as far as this process has seen."""
    return not unwritable_folders


def all_compiled() -> bool:
    """Whether every kernel is on disk."""
    return _receipt().exists()


def _receipt() -> Path:
    """A file that says that every kernel is on disk: for this source, in this place, and for this processor."""
    processor = numba.config.CPU_NAME or binding.get_host_cpu_name() + binding.get_host_cpu_features().flatten()
    facts = __file__, digest_of(Path(__file__).with_name("warm_up.py")), numba.__version__, sys.version, processor
    return cache_folder() / f"complete-{hashlib.blake2b(repr(facts).encode(), digest_size=8).hexdigest()}"


def note_all_compiled() -> None:
    if can_keep_kernels():
        with contextlib.suppress(OSError):
            _receipt().touch()


def prune() -> None:
    """Remove the kernels of this installation's earlier sources, and any that have not been loaded for a month."""
    with contextlib.suppress(OSError):
        ours = {each.name for each in folders_in_use}
        for folder in set(cache_folder().iterdir()) - {each.parent for each in folders_in_use}:
            if not re.fullmatch("[0-9a-f]{16}", folder.name) or not folder.is_dir():
                continue
            is_idle = all(time.time() - each.stat().st_mtime > _SECONDS_TO_KEEP for each in folder.iterdir())
            if is_idle or all(each.name in ours for each in folder.iterdir() if each.is_dir()):
                shutil.rmtree(folder)
                for receipt in set(cache_folder().glob("complete-*")) - {_receipt()}:
                    receipt.unlink()
