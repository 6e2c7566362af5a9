"""What is and is not a fault of the pool, on a clock that the test moves."""

from types import SimpleNamespace

import pytest

from pickroute.worker.node import metrics, pool_health, scoreboard, timer
from pickroute.worker.node.pool_health import PoolHealth
from pickroute.worker.node.scoreboard import Scoreboard, Stage


class Pool:
    """Two processes, under a stall limit of a minute."""

    def __init__(self):
        self.now, self.board = 1.0, Scoreboard("worker", 2)
        self.health = PoolHealth(self.board, 60)
        self.first, self.second = self.board.slots

    def set(self, stage):
        self.first.stage = self.second.stage = stage

    def faults(self, seconds, each_second=lambda: None):
        found = []
        for _ in range(seconds):
            self.now += 1
            each_second()
            self.health.look()
            found += filter(None, [self.health.fault()])
        return found


@pytest.fixture
def pool(monkeypatch):
    pool = Pool()
    for module in (pool_health, scoreboard, timer):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: pool.now))
    pool.set(Stage.READY)
    pool.health.look()
    return pool


def test_a_process_may_compile_for_longer_than_the_stall_limit_but_not_for_ever(pool):
    pool.set(Stage.LOADING)
    assert (pool.faults(10), pool.health.is_starting) == ([], False)
    assert (pool.faults(100), pool.health.is_starting) == ([], True)
    assert "no pool process has been ready" in pool.faults(20)[0]


def test_a_pool_may_be_empty_only_if_it_scales_to_nothing(pool):
    pool.set(Stage.ABSENT)
    assert pool.faults(70)
    pool.health = PoolHealth(pool.board, 60, may_be_empty=True)
    assert (pool.faults(200), pool.health.is_starting) == ([], False)


@pytest.mark.parametrize(("crashes", "seconds_apart", "is_a_fault"), [(3, 50, 0), (30, 1, 0), (9, 70, 0), (9, 10, 1)])
def test_only_crashes_that_go_on_are_a_fault_and_it_ends_when_they_do(pool, crashes, seconds_apart, is_a_fault):
    found = []
    for _ in range(crashes):
        pool.health.crashed()
        found += pool.faults(seconds_apart)
    pool.faults(61)
    assert (bool(found), pool.health.fault()) == (is_a_fault, None)


def test_crashes_between_solved_requests_are_no_fault(pool):
    for _ in range(20):
        assert not pool.faults(10, pool.health.crashed)
        metrics.REQUESTS.add(pool.second.counts, "ok")


def test_crashes_beside_a_long_search_are_no_fault(pool):
    pool.second.claims[0].hold(True)
    pool.second.claims[0].solving(0)
    assert not pool.faults(300, pool.health.crashed)


def test_waiting_work_is_a_fault_only_while_no_process_looks_for_any(pool):
    def serve():
        pool.first.claims[0].hold(False)
        pool.health.work_waits(True)

    assert not pool.faults(200, lambda: pool.health.work_waits(False))
    assert not pool.faults(200, serve)
    assert pool.faults(70, lambda: pool.health.work_waits(True))
