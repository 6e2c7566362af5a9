"""Pool processes get all that they need from their worker, and a worker whose processes cannot answer says so."""

import json
import os
import sys
from pathlib import Path

import pytest

from support.cases import TWO_AISLES, encoded
from support.service import PICKROUTE, eventually, http, is_running, pickroute

EXAMPLES = Path(__file__).parents[3] / "examples"


def assert_fails_its_probes_and_exits(worker, reason):
    for probe in ("/livez", "/readyz"):
        eventually(lambda probe=probe: (reply := http(worker.port, probe))[0] == 503 and reason in reply[1], 60)
    assert worker.popen.wait(60) == 1
    assert any(reason in line["reason"] for line in worker.events("the worker is not live"))


@pytest.mark.usefixtures("spawned")
@pytest.mark.slow
def test_run_answers_as_solve_does():
    arguments = [EXAMPLES / "orders.csv", "--layout", EXAMPLES / "floor.toml", "--cart-orders", 6, "--work-limit", 500]
    run, solve = (pickroute(command, *arguments, "--concurrency", 1) for command in ("run", "solve"))
    assert (run.returncode, run.stdout) == (0, solve.stdout)
    assert "worker:" not in run.stderr


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_process_logs_and_caches_layouts_as_the_settings_say(site):
    worker = site.worker([*PICKROUTE, "worker"], layout_cache_mb=1, log_level="warning")
    for name in "ab":  # Each alone fills the cache.
        codes = {f"{name}{i:060}": {"aisle": "A", "y": 1} for i in range(20_000)}
        site.client.register_layout(name, json.dumps(TWO_AISLES | {"locations": codes}).encode())
    for number, name in enumerate("aba"):
        site.client.wait(site.client.submit(encoded(str(number), name)), 30)
    eventually(lambda: worker.metric("pickroute_requests_total") == 3)
    assert (worker.metric("pickroute_layout_cache_misses_total"), "answered" in worker.output()) == (3, False)


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_recycled_process_passes_its_counts_on(site):
    celery = [sys.executable, "-Pm", "celery", "-A", "pickroute.worker"]
    worker = site.worker([*celery, "worker", "--max-tasks-per-child", 1])
    (first,) = worker.children()
    site.client.wait(site.client.submit(encoded("first")), 30)
    eventually(lambda: not is_running(first))
    site.client.wait(site.client.submit(encoded("second")), 60)
    eventually(lambda: worker.metric("pickroute_requests_total") == 2)


@pytest.mark.usefixtures("forked_and_spawned")
def test_killing_only_the_parent_takes_its_busy_and_idle_processes_along(site):
    worker = site.worker(concurrency=2)
    site.client.submit(encoded("held-1"))
    eventually(lambda: worker.events("began"))
    pool = worker.children()
    worker.popen.kill()
    eventually(lambda: not any(map(is_running, pool)))


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_worker_is_not_ready_before_a_process_is(site):
    (site.folder / "slow-start").touch()
    worker = site.worker(wait=False)
    eventually(lambda: worker.events("ready") and site.client.status().workers, 120)
    assert (http(worker.port, "/readyz"), http(worker.port, "/livez")[0]) == ((503, "starting\n"), 200)
    (site.folder / "slow-start").unlink()
    worker.ready()


def test_a_worker_whose_processes_cannot_start_fails_its_probes_and_logs_why(site):
    worker = site.worker(stall_seconds=2)
    (site.folder / "cannot-start").touch()
    worker.children()[0].kill()
    assert_fails_its_probes_and_exits(worker, "pool process")
    assert "ZeroDivisionError" in worker.events("a pool process cannot start")[0]["exception"]


@pytest.mark.usefixtures("spawned")
def test_a_worker_whose_processes_die_before_they_reach_our_code_fails_its_probes(site):
    (site.folder / "cannot-import").touch()
    worker = site.worker(stall_seconds=2, wait=False)
    assert_fails_its_probes_and_exits(worker, "no pool process has been ready")


def test_a_worker_whose_processes_die_on_every_request_fails_its_probes(site):
    worker = site.worker(stall_seconds=2)
    site.client.submit_many(encoded(f"poison-{i}") for i in range(200))
    assert_fails_its_probes_and_exits(worker, "with no request solved between")


def test_a_worker_whose_processes_take_tickets_but_no_work_fails_its_probes(site):
    worker = site.worker(stall_seconds=2)
    (site.folder / "ignore-tickets").touch()
    site.client.submit(encoded())
    assert_fails_its_probes_and_exits(worker, "no idle process has looked for it")


@pytest.mark.slow
def test_run_ends_with_the_reason_if_its_worker_cannot_answer(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import sys\n"
        "if 'worker' in sys.orig_argv:\n"
        "    from pickroute.worker.node.consumer import Consumer\n"
        "    Consumer.drain = lambda _: None\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    done = pickroute("run", "-", "--concurrency", 1, input=encoded().decode(), stall_seconds=1)
    assert done.returncode and "the worker cannot answer: work has waited" in done.stderr
