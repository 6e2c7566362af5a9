"""Every runner gives the same answers, tells of its progress, and leaves nothing behind when it is cancelled."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest

from pickroute.files.notes import InputError
from pickroute.jobs.runners import OnCores, OnQueue, Runner, queue
from support.parts import LAYOUT, carts, distance_of_a_day, dying, failing, never_ending
from support.service import environment, eventually, is_running


class Stop(Exception):
    pass


def endless(number):
    return carts(number, 400, work_limit=None, time_limit=200, cart={"orders": 7})


def at_work():
    """This process's children, but for Python's own, which only clear up at its exit."""
    return [x for x in psutil.Process().children(True) if is_running(x) and "_tracker" not in " ".join(x.cmdline())]


@pytest.fixture(params=["one thread", "several threads"])
def threads(request):
    """With another thread, as in a notebook, a pool may not fork."""
    is_over = threading.Event()
    thread = threading.Thread(target=is_over.wait if request.param == "several threads" else None)
    thread.start()
    yield
    is_over.set()
    thread.join()


def answers_of(make):
    heard = []
    runner = make(progress=lambda stage, share: heard.append(share))
    requests = [carts(number) for number in range(7)]
    results = list(runner.solve_all(requests, LAYOUT))
    assert heard[-1] == 1
    heard.clear()
    runner.begin("Days")
    days = runner.spread(distance_of_a_day, [range(3), range(3, 4), range(4, 9)], [3, 1, 5])
    assert (heard == sorted(heard), heard[-1]) == (True, 1)
    return [(each.id, each.routes) for each in results], days


@pytest.mark.slow
def test_the_cores_answer_as_one_process_does_and_end_their_processes(threads):
    before = at_work()
    assert answers_of(lambda progress: OnCores(2, progress=progress)) == answers_of(Runner)
    assert at_work() == before


def test_the_workers_answer_as_one_process_does_and_again_when_asked_again(site):
    site.worker()
    for _ in range(2):
        assert answers_of(lambda progress: OnQueue(site.client, progress=progress)) == answers_of(Runner)
    assert len(site.stream_ids()) == 2 * (7 + 9)
    assert all(name.startswith(queue.ID_PREFIX) for name in site.stream_ids())


def test_a_job_waits_for_room_in_a_full_backlog(site):
    site.worker(max_backlog=2)
    results = OnQueue(site.client).solve_all([carts(number) for number in range(8)], LAYOUT)
    assert [each.status for each in results] == ["ok"] * 8
    assert site.client.usage().refused_for_backlog


def test_cancelling_ends_busy_and_idle_processes(threads):
    def stop_once_begun(stage, share):
        if share:
            assert len(at_work()) >= len(before) + 2
            raise Stop

    before = at_work()
    with pytest.raises(Stop):
        OnCores(3, progress=stop_once_begun).spread(never_ending, range(3), [1] * 3)
    assert at_work() == before


def test_cancelling_stops_a_search_in_this_process():
    def stop(stage, share):
        raise Stop

    with pytest.raises(Stop):
        Runner(progress=stop).solve(endless(1), LAYOUT)


def test_cancelling_takes_a_jobs_requests_out_of_the_queue_and_tells_that_no_worker_runs(site):
    def stop_once_sent(stage, share):
        if stage == queue.NO_WORKER and site.client.status().backlog == 3:
            raise Stop

    with pytest.raises(Stop):
        OnQueue(site.client, progress=stop_once_sent).spread(distance_of_a_day, [[1], [2], [3]], [1] * 3)
    assert site.client.status().backlog == 0
    assert [each.error.code for each in site.client.results()] == ["cancelled"] * 3


@pytest.mark.parametrize("runner", [Runner(), OnCores(2), OnQueue(None)], ids=["process", "cores", "queue"])
def test_a_parts_error_reaches_the_caller_with_its_remedy(runner):
    with pytest.raises(InputError, match=r"day 1 is bad\. Give `start_time`"):
        runner.spread(failing, range(2), [1, 1])


def test_a_process_that_dies_is_reported():
    with pytest.raises(InputError, match="a process was killed"):
        OnCores(2).spread(dying, range(2), [1, 1])


SCRIPT = """
import threading, time
from pickroute.jobs.runners import OnCores
from support.parts import never_ending
print("begun", flush=True)
if {has_a_thread}:
    threading.Thread(target=time.sleep, args=[600], daemon=True).start()
OnCores(2, progress=lambda _, share: share == 0.5 and print("busy", flush=True)).spread(never_ending, [0, 1], [1, 1])
"""


@pytest.mark.slow
@pytest.mark.parametrize("has_a_thread", [False, True])
def test_a_killed_script_leaves_no_process_and_needs_no_guard(tmp_path, has_a_thread):
    variables = environment()
    variables["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    (tmp_path / "script.py").write_text(SCRIPT.format(has_a_thread=has_a_thread))
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], env=variables, stdout=subprocess.PIPE) as script:
        try:
            assert [script.stdout.readline(), script.stdout.readline()] == [b"begun\n", b"busy\n"]
            children = psutil.Process(script.pid).children(recursive=True)
        finally:
            script.kill()
    assert len(children) >= 2
    eventually(lambda: not any(map(is_running, children)))
