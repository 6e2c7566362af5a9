"""A stream of requests through two workers, while workers and Redis are killed at random."""

import contextlib
import random
import threading
import time
from collections import Counter
from dataclasses import dataclass, field

import psutil
import redis

from pickroute.schemas import decode_result
from support.cases import encoded, picks_at
from support.service import eventually


@dataclass
class Report:
    accepted: int = 0
    lost: int = 0
    answered_twice: int = 0
    wrong: int = 0
    faults: Counter = field(default_factory=Counter)
    unplanned_exits: int = 0
    slowest_stop: float = 0


class Producer(threading.Thread):
    """Sends at least `requests`, and keeps the workers loaded until it is told to stop."""

    def __init__(self, site, rng, requests):
        super().__init__(daemon=True)
        self.site, self.rng, self.requests = site, rng, requests
        self.expected, self.enough, self.completed = {}, threading.Event(), False

    def next_message(self):
        number, y = len(self.expected), self.rng.randint(1, 30)
        if number % 1000 == 500:
            name, fields, answer = f"poison-{number}", {}, "crashed"
        elif number % 200 == 100:
            name, fields, answer = f"bad-{number}", {"colour": "red"}, "invalid_request"
        else:
            # The pause makes it likely that a kill finds requests in a worker's hands.
            name, fields, answer = f"slow-0.001-{number}", {}, 3 + 6 + 2 * y
        self.expected[name] = answer
        priority = self.rng.choice(["normal"] * 9 + ["rush"])
        return encoded(name, picks=picks_at(("B", y)), priority=priority, **fields)

    def run(self):
        while len(self.expected) < self.requests or not self.enough.is_set():
            if self.site.client.status().backlog > 300:
                time.sleep(0.02)
                continue
            messages = [self.next_message() for _ in range(100)]
            raw = [each for each in messages if b"colour" in each or self.rng.random() < 0.3]
            outcomes = self.site.client.submit_many(each for each in messages if each not in raw)
            assert all(isinstance(outcome, str) for outcome in outcomes)
            self.push(*raw, b"\xff" + self.rng.randbytes(20))
        self.completed = True

    def push(self, *messages):
        while True:  # Like any producer, it sends again when it has had no reply.
            with contextlib.suppress(redis.ConnectionError):
                return self.site.redis.lpush("pickroute:requests", *messages)
            time.sleep(0.05)


def fault_run(site, seed, requests, worker_kills, redis_kills, sigterms):
    rng, report = random.Random(seed), Report()
    workers = [site.worker(concurrency=2, lease_seconds=1, log_level="warning") for _ in range(2)]
    producer = Producer(site, random.Random(seed), requests)
    producer.start()
    faults = ["worker kill"] * worker_kills + ["Redis kill"] * redis_kills + ["SIGTERM"] * sigterms
    faults += ["pool process kill", "dropped connections"] * redis_kills
    rng.shuffle(faults)
    for fault in faults:
        time.sleep(rng.uniform(0.1, 0.6))
        supervise(workers, report)
        inflict(fault, site, rng.choice(workers).ready(), rng, report)
        report.faults[fault] += 1

    producer.enough.set()
    with contextlib.suppress(AssertionError):  # Whatever is unanswered by then counts as lost.
        eventually(lambda: supervise(workers, report) or not (producer.is_alive() or site.client.status().backlog), 180)
    assert producer.completed
    return judged(site, producer.expected, report)


def supervise(workers, report):
    for worker in workers:
        if not worker.running:
            report.unplanned_exits += 1
            worker.start()


def inflict(fault, site, worker, rng, report):
    if fault == "worker kill":
        worker.kill()
        worker.start()
    elif fault == "SIGTERM":
        began = time.monotonic()
        worker.popen.terminate()
        worker.popen.wait(60)
        report.slowest_stop = max(report.slowest_stop, time.monotonic() - began)
        worker.start()
    elif fault == "Redis kill":
        site.server.kill()
        time.sleep(rng.uniform(0, 1))
        site.server.start()
    elif fault == "pool process kill":
        with contextlib.suppress(psutil.NoSuchProcess):
            rng.choice(eventually(worker.children)).kill()
    else:
        site.redis.client_kill_filter(_type="normal")


def judged(site, expected, report):
    results = [decode_result(fields[b"result"]) for _, fields in site.redis.xrange("pickroute:results")]
    counts = Counter(result.id for result in results)
    garbage_sent = len(expected) // 100
    garbage_answered = sum(name.startswith("unreadable-") for name in counts)
    report.accepted = len(expected) + garbage_sent
    report.lost = len(expected.keys() - counts.keys()) + max(garbage_sent - garbage_answered, 0)
    report.answered_twice = sum(count > 1 for count in counts.values())
    for result in results:
        answer = result.error.code if result.error else result.distance
        report.wrong += answer != expected.get(result.id, "unreadable")
    return report
