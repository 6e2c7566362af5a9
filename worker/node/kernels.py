"""Having the solver's kernels ready, without making any request wait for one that it does not need."""

import functools
import gc
import subprocess
import sys
import threading

from ..logs import log
from ..processes import tie_to_parent
from .scoreboard import Scoreboard

_COMPILE = "import os; os.nice(10); from pickroute.solver.facade import compile_kernels; compile_kernels(True)"


@functools.cache
def load_solver(cache_bytes: int) -> None:
    """Load the solver for one block, unless this process has it, as a forked one has from its parent."""
    from ...solver.facade import compile_kernels, floor_cache, on_first_compile

    floor_cache.max_bytes = cache_bytes
    on_first_compile(lambda: log.info("compiling"))
    compile_kernels(everything=False)
    gc.freeze()


def compile_the_rest(scoreboard: Scoreboard, pool_forks: bool) -> threading.Thread:
    """Have the other kernels compiled, and return a thread that waits for any that compile in the background.

    Call this before the pool starts, and start the thread after it.
    """
    from ...solver.facade import all_compiled, can_keep_kernels, compile_kernels

    if not can_keep_kernels():
        log.warning("the compiled solver cannot be saved; set NUMBA_CACHE_DIR to a folder that can be written")
        if pool_forks:  # Then the fork passes the code on. A spawned process has to compile what it needs.
            compile_kernels(everything=True)
            gc.freeze()
    if all_compiled() or not can_keep_kernels():
        return threading.Thread(daemon=True)
    scoreboard.compiling = True
    compiler = subprocess.Popen([sys.executable, "-Pc", _COMPILE], stdin=subprocess.DEVNULL, preexec_fn=tie_to_parent())

    def await_compiler() -> None:
        log.info("compiling", in_background=True)
        status = compiler.wait()
        scoreboard.compiling = False
        log.info("compiled", exit_status=status)

    return threading.Thread(target=await_compiler, daemon=True)
