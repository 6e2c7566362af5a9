import os
import shutil
import subprocess
import sys

import pytest

from pickroute.solver import jit
from pickroute.solver.compiling import folder
from support.service import Process, eventually, pickroute

pytestmark = pytest.mark.slow

KERNEL = """
from .constants import ANSWER
from .jit import kernel

@kernel
def answer():
    return ANSWER
"""
# Prints the answer, and whether it came from disk. With "hold", it stops in its kernel's lock until there is a file go.
PROGRAM = """
import os, resource, sys, time
import filelock
from numba.core import event
from tiny import jit, kernels

def hold():
    print("holding", flush=True)
    while not os.path.exists("go"):
        time.sleep(0.02)

def lock_descriptor(file, real=filelock.lock_descriptor, **options):
    print("trying", flush=True)
    return real(file, **options)

def fork():
    if not os.fork():
        hold()
        os._exit(0)

if sys.argv[1] == "hold":
    event.register(sys.argv[2], jit.OnStart(hold))
elif sys.argv[1] == "wait":
    filelock.lock_descriptor = lock_descriptor
    event.register(jit.WAITING_FOR_COMPILE, jit.OnStart(lambda: print("announced", flush=True)))
elif sys.argv[1] == "fork":
    event.register("numba:compile", jit.OnStart(fork))
elif sys.argv[1] == "full disk":
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
print(kernels.answer(), "loaded" if kernels.answer.stats.cache_hits else "compiled")
"""


class Tiny:
    """A solver of one kernel, which returns a constant from another module."""

    def __init__(self, root):
        self.root, self.package = root, root / "tiny"
        self.package.mkdir()
        shutil.copy(jit.__file__, self.package)
        (self.package / "kernels.py").write_text(KERNEL)
        self.set_answer(1)
        self.variables = os.environ | {"NUMBA_CACHE_DIR": str(root / "cache"), "XDG_CACHE_HOME": str(root / "home")}

    def set_answer(self, answer):
        (self.package / "constants.py").write_text(f"ANSWER = {answer}")

    def run(self, mode="plain"):
        command = [sys.executable, "-Bc", PROGRAM, mode]
        return subprocess.check_output(command, cwd=self.root, env=self.variables, text=True).strip()

    def start(self, *arguments):
        return Process([sys.executable, "-Bc", PROGRAM, *arguments], self.root / arguments[0], self.variables)


@pytest.fixture
def tiny(tmp_path):
    return Tiny(tmp_path)


def block(path):
    """Put a file in a folder's place, which stops even root from writing there."""
    shutil.rmtree(path, ignore_errors=True)
    path.touch()


def test_where_the_users_folder_cannot_be_written_kernels_are_kept_and_follow_their_imports(tiny):
    block(tiny.root / "cache")
    assert [tiny.run(), tiny.run()] == ["1 compiled", "1 loaded"]
    tiny.set_answer(2)
    assert tiny.run() == "2 compiled"


def test_a_kernel_whose_own_folder_cannot_be_written_is_kept_nowhere_else(tiny):
    tiny.run()
    (own,) = (tiny.root / "cache" / "pickroute").iterdir()
    block(own)
    assert (tiny.run(), list(tiny.root.rglob("*.nbi"))) == ("1 compiled", [])


def test_a_kernel_runs_though_the_disk_is_too_full_to_keep_it(tiny):
    assert tiny.run("full disk") == "1 compiled"


def test_compile_fails_where_it_can_keep_nothing(tmp_path, monkeypatch):
    (tmp_path / "pickroute").mkdir()
    for digest in {each.parent.name for each in folder.folders_in_use}:
        block(tmp_path / "pickroute" / digest)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    done = pickroute("compile")
    assert (done.returncode, done.stdout, "set NUMBA_CACHE_DIR" in done.stderr) == (2, "", True)


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_wait_for_a_kernel_is_announced_only_if_the_other_process_compiles_it(tiny, request, is_compiled):
    if is_compiled:
        tiny.run()
    holder = tiny.start("hold", "numba:compiler_lock" if is_compiled else "numba:run_pass")
    request.addfinalizer(holder.kill)
    eventually(lambda: "holding" in holder.output())
    waiter = tiny.start("wait")
    request.addfinalizer(waiter.kill)
    eventually(lambda: waiter.output().count("trying") > 30)
    (tiny.root / "go").touch()
    assert waiter.popen.wait(60) == 0
    assert ("announced" in waiter.output(), "1 loaded" in waiter.output()) == (not is_compiled, True)


def test_a_kernel_whose_compiler_was_killed_is_compiled_by_the_next_process(tiny, request):
    holder = tiny.start("hold", "numba:run_pass")
    request.addfinalizer(holder.kill)
    eventually(lambda: "holding" in holder.output())
    holder.kill()
    assert tiny.run() == "1 compiled"
    assert [lock.stat().st_size for lock in tiny.root.rglob("*.lock")] == [0]


def test_a_process_that_was_forked_during_a_compile_does_not_keep_the_lock(tiny, request):
    parent = tiny.start("fork")
    request.addfinalizer(parent.kill)
    assert parent.popen.wait(60) == 0
    (lock,) = tiny.root.rglob("*.lock")
    os.utime(lock, (0, 0))
    assert tiny.run() == "1 loaded"
    assert lock.stat().st_mtime > 0  # Pruning goes by this.


def test_kernels_of_earlier_sources_and_idle_ones_are_pruned_and_other_installations_keep_theirs(tmp_path, monkeypatch):
    kept = {"current": "ours", "earlier": "ours", "other": "theirs", "idle": "theirs"}
    paths = {name: tmp_path / (str(number) * 16) for number, name in enumerate(kept)}
    for name, place in kept.items():
        (paths[name] / place).mkdir(parents=True)
    os.utime(paths["idle"] / "theirs", (0, 0))
    (paths["current"] / "theirs").mkdir()  # Two installations share a digest where they have the same sources.
    (tmp_path / "notes").mkdir()
    monkeypatch.setattr(folder, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(folder, "folders_in_use", {paths["current"] / "ours"})
    folder.prune()
    assert set(tmp_path.iterdir()) == {paths["current"], paths["other"], tmp_path / "notes"}
