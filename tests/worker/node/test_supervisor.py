"""What the parent makes of the processes on its scoreboard."""

import signal
import subprocess

import pytest

from pickroute.worker.ledger.ledger import Ledger
from pickroute.worker.node import supervisor
from pickroute.worker.node.health import Health
from pickroute.worker.node.pool_health import PoolHealth
from pickroute.worker.node.scoreboard import Scoreboard, Stage
from pickroute.worker.settings import ServiceSettings

pytestmark = pytest.mark.quick


@pytest.fixture
def watched(site):
    """A process that does nothing, its slot, a function that watches it once, and the crashes that were seen."""
    board, crashes = Scoreboard("worker", 1), []
    pool = PoolHealth(board, 60)
    pool.crashed = lambda: crashes.append(1)
    parent = supervisor.Supervisor(Ledger(ServiceSettings(redis_url=site.url)), board, Health(board, pool, 60))
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as process:
        board.slots[0].assign(process.pid)
        yield process, board.slots[0], parent._watch_processes, crashes


@pytest.mark.parametrize(("stage", "status"), [(Stage.LOADING, -signal.SIGKILL), (Stage.READY, 0)])
def test_only_a_process_that_is_still_loading_is_killed_for_a_slow_start(watched, monkeypatch, stage, status):
    process, slot, watch, _ = watched
    monkeypatch.setattr(supervisor, "SECONDS_TO_LOAD", -1)
    slot.stage = stage
    watch()
    process.communicate()
    assert process.returncode == status


@pytest.mark.parametrize(("stage", "expected"), [(Stage.LOADING, 1), (Stage.READY, 1), (Stage.RETIRED, 0)])
def test_the_end_of_a_process_is_a_crash_unless_celery_retired_it(watched, stage, expected):
    process, slot, watch, crashes = watched
    slot.stage = stage
    process.communicate()
    watch()
    assert (len(crashes), slot.pid) == (expected, 0)
