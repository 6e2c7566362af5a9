"""A stream of requests through two workers, while workers are killed and Redis dies, fills up and fails over."""

import contextlib
import json
import random
import socket
import threading
import time
from collections import Counter
from dataclasses import dataclass, field

import psutil
import redis

from pickroute.schemas import decode_result
from pickroute.worker import Client
from support.cases import encoded, picks_at, with_a_large_result
from support.service import TOKEN, ReplicatedPair, call, eventually


@dataclass
class Report:
    accepted: int = 0
    lost: int = 0
    answered_twice: int = 0
    wrong: int = 0
    cancelled: int = 0
    dropped_early: int = 0
    hung_up: int = 0
    faults: Counter = field(default_factory=Counter)
    unplanned_exits: int = 0
    slowest_stop: float = 0


def persistently(command, *arguments):
    """Like any program, it tries again when it has had no reply, or Redis was full or a replica."""
    while True:
        try:
            return command(*arguments)
        except redis.RedisError:
            time.sleep(0.05)


def tiny_plan(kind, y):
    """Return the fields of a request with carts, stock or a crew, and how many walks to (B, y) answer it."""
    orders = [{"id": name, "picks": picks_at(("B", y))} for name in "ab"]
    carts = {"pick_lists": None, "orders": orders, "cart": {"orders": 2}}
    crew = {"pace": {"speed": 1}, "pickers": [{"id": "Ann", "until": 9000, "breaks": [[5, 60]]}]}
    near, far = ({"sku": "nut", "quantity": 1, "aisle": aisle, "y": y, "lot": aisle} for aisle in "AB")
    return {
        "groups": (carts | {"orders": [each | {"group": each["id"]} for each in orders]}, 2),
        "lots": ({"picks": [{"id": "p", "sku": "nut", "lot": "B"}], "stock": [near, far]}, 1),
        "short": ({"picks": [{"id": "p", "sku": "nut", "quantity": 2}], "stock": [far], "short_picks": True}, 1),
        "shifts": (carts | crew, 1),
        "arrivals": (carts | crew | {"arrivals": {"until": 600, "per_hour": 10}}, 1),
    }[kind]


class Callers(threading.Thread):
    """Each posts a request and hangs up. Later each sends it again, and must get its result."""

    def __init__(self, port, rng):
        super().__init__(daemon=True)
        self.port, self.rng, self.expected, self.answers = port, rng, {}, {}
        self.enough = threading.Event()

    def run(self):
        while not self.enough.is_set():
            sent = dict(self.hang_up() for _ in range(10))
            self.enough.wait(0.5)
            for name, message in sent.items():
                self.answers[name] = self.ask_again(message)

    def hang_up(self):
        name, y = f"slow-0.003-http-{len(self.expected)}", self.rng.randint(1, 30)
        self.expected[name], message = 3 + 6 + 2 * y, encoded(name, picks=picks_at(("B", y)))
        head = f"POST /v1/requests?wait=60 HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {TOKEN}\r\n"
        with socket.create_connection(("127.0.0.1", self.port)) as connection:
            connection.sendall(f"{head}Content-Length: {len(message)}\r\n\r\n".encode() + message)
            time.sleep(self.rng.uniform(0, 0.005))
        return name, message

    def ask_again(self, message):
        while (reply := call(self.port, "POST", "/v1/requests?wait=30", message)).status in (202, 429, 503):
            time.sleep(0.05)
        # The judge's group acknowledges every result, which lets it go early. The stream is judged in any case.
        return "dropped" if reply.status == 410 else reply.body.get("distance", json.dumps(reply.body))


class Producer(threading.Thread):
    """Sends at least `requests`, and keeps the workers loaded until it is told to stop."""

    def __init__(self, client, rng, requests):
        super().__init__(daemon=True)
        self.client, self.rng, self.requests = client, rng, requests
        self.expected, self.cancelled, self.surely_cancelled = {}, set(), set()
        self.enough, self.completed = threading.Event(), False

    def next_message(self):
        number, y = len(self.expected), self.rng.randint(1, 30)
        if number % 5000 == 700:
            self.expected[f"large-{number}"] = "too_large"
            return with_a_large_result(f"large-{number}")
        if number % 50 == 7:
            kind = self.rng.choice(["groups", "lots", "short", "shifts", "arrivals"])
            fields, walks = tiny_plan(kind, y)
            self.expected[f"{kind}-{number}"] = walks * (3 + 6 + 2 * y)
            return encoded(f"{kind}-{number}", work_limit=100, **fields)
        if number % 5000 == 500:
            name, fields, answer = f"poison-{number}", {}, "crashed"
        elif number % 200 == 100:
            name, fields, answer = f"bad-{number}", {"colour": "red"}, "invalid_request"
        else:
            # The pause makes it likely that a kill finds requests in a worker's hands.
            name, fields, answer = f"{'slow-0.003' if number % 20 == 0 else 'plain'}-{number}", {}, 3 + 6 + 2 * y
        self.expected[name] = answer
        priority = self.rng.choice(["normal"] * 9 + ["rush"])
        return encoded(name, picks=picks_at(("B", y)), priority=priority, **fields)

    def run(self):
        while len(self.expected) < self.requests or not self.enough.is_set():
            if persistently(self.client.status).backlog > 500:
                time.sleep(0.02)
                continue
            messages = [self.next_message() for _ in range(100)]
            raw = {each for each in messages if b"colour" in each or self.rng.random() < 0.3}
            victim = self.rng.choice(self.submit([each for each in messages if each not in raw]))
            self.cancelled.add(victim)
            if persistently(self.client.cancel, victim):
                self.surely_cancelled.add(victim)
            garbage = b"\xff" + self.rng.randbytes(20)
            persistently(self.client._ledger.redis.lpush, "pickroute:requests", *sorted(raw), garbage)
        self.completed = True

    def submit(self, messages):
        while True:
            outcomes = persistently(self.client.submit_many, messages)
            refusals = [each for each in outcomes if not isinstance(each, str)]
            if not refusals:
                return outcomes
            assert all(each.retryable or "alone is past" in each.message for each in refusals), refusals
            time.sleep(0.05)


class Reader(threading.Thread):
    """Acknowledges what it reads, so that results may be dropped early. A redelivery has the same place."""

    def __init__(self, connection):
        super().__init__(daemon=True)
        self.connection, self.places, self.answers, self.stop = connection, {}, {}, threading.Event()
        connection.xgroup_create("pickroute:results", "judge", "0", mkstream=True)

    def run(self):
        while not self.stop.is_set():
            if not persistently(self.read):
                time.sleep(0.02)

    def read(self):
        replies = (self.connection.xreadgroup("judge", "one", {"pickroute:results": at}, 1000) for at in "0>")
        entries = [entry for reply in replies if reply for entry in reply[0][1]]
        for place, fields in entries:
            result = decode_result(fields[b"result"])
            self.places.setdefault(result.id, set()).add(place)
            self.answers[result.id] = result.error.code if result.error else result.distance
        if entries:
            self.connection.xack("pickroute:results", "judge", *(place for place, _ in entries))
        return len(entries)


def fault_run(site, seed, requests, worker_kills, redis_kills, sigterms, failovers, maxmemory=2**27):
    rng, report = random.Random(seed), Report()
    pair = ReplicatedPair(site, "--maxmemory", maxmemory, "--proto-max-bulk-len", 2**20)
    client = site.enter_context(Client(pair.url))
    workers = [site.worker(redis_url=pair.url, concurrency=2, lease_seconds=1, log_level="warning") for _ in range(2)]
    producer, reader = Producer(client, random.Random(seed), requests), Reader(client._ledger.redis)
    callers = Callers(site.api(redis_url=pair.url, log_level="warning").port, random.Random(seed))
    callers.start()
    producer.start()
    reader.start()
    faults = ["worker kill"] * worker_kills + ["SIGTERM"] * sigterms + ["failover", "full Redis"] * failovers
    faults += ["Redis kill", "pool process kill", "dropped connections"] * redis_kills
    rng.shuffle(faults)
    for number, fault in enumerate(faults):
        time.sleep(rng.uniform(0.1, 0.6))
        due = requests * number / len(faults)
        eventually(lambda due=due: supervise(workers, report) or len(producer.expected) >= due, 180)
        inflict(fault, pair, rng.choice(workers).ready(), rng, report)
        report.faults[fault] += 1

    producer.enough.set()
    callers.enough.set()
    with contextlib.suppress(AssertionError):  # Whatever is unanswered by then counts as lost.
        eventually(lambda: supervise(workers, report) or not (producer.is_alive() or callers.is_alive()), 180)
        eventually(lambda: supervise(workers, report) or not client.status().backlog, 180)
    assert producer.completed
    reader.stop.set()
    reader.join()
    while reader.read():
        pass
    report.dropped_early = client.usage().results_dropped
    return judged(producer, callers, reader, report)


def supervise(workers, report):
    """Does what systemd or Kubernetes would."""
    for worker in workers:
        if not worker.running:
            report.unplanned_exits += 1
            worker.start()


def inflict(fault, pair, worker, rng, report):
    server = pair.primary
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
        server.kill()
        time.sleep(rng.uniform(0, 1))
        server.start()
    elif fault == "failover":
        pair.fail_over()
    elif fault == "full Redis":
        # Something else fills it to the brim, and a worker has to start in that state.
        memory = server.redis.info("memory")
        server.redis.config_set("maxmemory", memory["used_memory"] // 2)
        worker.kill()
        worker.start()
        worker.ready()
        server.redis.config_set("maxmemory", memory["maxmemory"])
    elif fault == "pool process kill":
        with contextlib.suppress(psutil.NoSuchProcess):
            rng.choice(eventually(worker.children)).kill()
    else:
        server.redis.client_kill_filter(_type="normal")


def judged(producer, callers, reader, report):
    expected = producer.expected | callers.expected
    garbage_sent = len(producer.expected) // 100
    garbage_answered = sum(name.startswith("unreadable-") for name in reader.answers)
    report.accepted = len(expected) + garbage_sent
    report.lost = len(expected.keys() - reader.answers.keys()) + max(garbage_sent - garbage_answered, 0)
    report.hung_up = len(callers.expected)
    report.lost += len(callers.expected) - len(callers.answers)
    report.wrong += sum(answer not in (expected[name], "dropped") for name, answer in callers.answers.items())
    report.answered_twice = sum(len(places) > 1 for places in reader.places.values())
    for name, answer in reader.answers.items():
        if answer == "cancelled" and name in producer.cancelled:
            report.cancelled += 1
        else:
            report.wrong += answer != expected.get(name, "unreadable") or name in producer.surely_cancelled
    return report
