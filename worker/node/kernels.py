"""Having the solver's kernels ready, without making any request wait for one that it does not need."""

import gc
import subprocess
import sys
import threading

from ..logs import log
from ..processes import tie_to_parent
from .scoreboard import Scoreboard

_COMPILE = "import os; os.nice(10); from pickroute.solver.facade import compile_kernels; compile_kernels(True)"


def load_solver(cache_bytes: int, scoreboard: Scoreboard) -> threading.Thread:
    """Load the solver, and return a thread that waits for any kernels still compiling in the background.

    Call this before the fork, so that the processes share what it loads. Start the thread after the fork.
    """
    from ...solver.facade import all_compiled, can_keep_kernels, compile_kernels, floor_cache, on_first_compile

    floor_cache.max_bytes = cache_bytes
    on_first_compile(lambda: log.info("compiling"))
    # Where compiled code cannot pass from one process to another on disk, the fork is the only way.
    compile_kernels(everything=not can_keep_kernels())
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
