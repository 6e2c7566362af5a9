"""Through Redis and real workers, with their usual logging: against the library and against stock Celery."""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from celery import Celery
from msgspec.structs import replace

from pickroute.schemas import (
    Arrivals,
    Cart,
    Layout,
    Order,
    Pace,
    Pick,
    Picker,
    Request,
    Stock,
    decode_request,
    encode_request,
    encode_result,
)
from pickroute.solver import prepare, solve
from support.cases import encoded, long_search
from support.service import PICKROUTE, Process, Site, eventually

from .helpers.harness import SIZES, grid, report, report_turns, timed, wave

WORKER = [*PICKROUTE, "worker"]


@contextmanager
def fresh_site(layout: Layout, durable: bool = False) -> Iterator[Site]:
    """The layout is registered as "floor"."""
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        site.redis.config_set("appendonly", "yes" if durable else "no")
        site.client.register_layout("floor", layout)
        yield site


def messages(count: int, aisles: int, lists: int, picks: int, blocks: int = 1) -> list[bytes]:
    """For the layout "floor"."""
    layout, made = grid(aisles, blocks), []
    for seed in range(count):
        request = wave(layout, lists, picks, seed)
        request.layout = "floor"
        made.append(encode_request(request))
    return made


def drain_rate(site: Site, backlog: list[bytes], workers: int = 1) -> float:
    """Requests a second, by the stream's own clock, from a tenth of the way through a backlog to its end."""
    started = [site.worker(WORKER) for _ in range(workers)]
    pools = [process for worker in started for process in worker.children()]
    for process in pools:
        process.suspend()
    site.client.submit_many(backlog)
    site.redis.config_resetstat()
    for process in pools:
        process.resume()
    while site.client.status().backlog:
        time.sleep(0.2)
    entries = site.redis.xrange("pickroute:results")
    assert len(entries) == len(backlog) and all(b'"ok"' in fields[b"result"][:60] for _, fields in entries)
    times = [int(entry.split(b"-")[0]) for entry, _ in entries]
    begin = times[len(times) // 10]
    return 1000 * sum(each > begin for each in times) / (times[-1] - begin)


def redis_seconds(site: Site) -> float:
    cpu = site.redis.info("cpu")
    return cpu["used_cpu_sys"] + cpu["used_cpu_user"]


def waves_against_the_library(aisles: int, picks: int, count: int) -> None:
    backlog, floor, costs = messages(count, aisles, 200, picks), prepare(grid(aisles)), []
    solve(decode_request(backlog[0]), floor)

    def queued() -> float:
        with fresh_site(grid(aisles)) as site:
            before, rate = redis_seconds(site), drain_rate(site, backlog)
            costs.append((redis_seconds(site) - before) / count)
        return 200 * rate

    def direct() -> float:
        began = time.perf_counter()
        for message in backlog:
            encode_result(solve(decode_request(message), floor))
        return 200 * count / (time.perf_counter() - began)

    report_turns(f"Routes a second, one worker process / library, {aisles, picks}", queued, direct, at_least=0.6)
    report(f"Redis's µs for a wave, {aisles, picks}", statistics.median(costs) * 1e6, f"{len(backlog[0]):,} bytes")


@contextmanager
def stock_worker(site: Site) -> Iterator[tuple[Celery, Process]]:
    command = [sys.executable, "-m", "celery", "-A", "benchmarks.helpers.stock_celery", "worker", "--concurrency", 1]
    variables = {"STOCK_BROKER_URL": site.url, "PYTHONPATH": str(Path(__file__).parents[1])}
    worker = site.own(Process(command, site.folder / "stock.log", os.environ | variables))
    with Celery(broker=site.url) as app:
        app.send_task("noop", [True])
        assert site.redis.blpop("stock:replies", 4) or eventually(lambda: site.redis.lpop("stock:replies"))
        yield app, worker
    worker.kill()


def stock_rate(site: Site, count: int = 5000) -> float:
    with stock_worker(site) as (app, worker):
        parent = psutil.Process(worker.popen.pid)
        parent.suspend()
        for number in range(count + 1):
            app.send_task("noop", [number % 500 == 0])
        parent.resume()
        times = [site.redis.blpop("stock:replies", 4) and time.perf_counter() for _ in range(count // 500 + 1)]
    return (count - 500) / (times[-1] - times[1])


def single_lists_against_celery(durable: bool) -> None:
    backlog, costs, sizes = messages(20_000, 10, 1, 30), [], []

    def ours() -> float:
        with fresh_site(grid(10), durable) as site:
            before, rate = redis_seconds(site), drain_rate(site, backlog)
            costs.append((redis_seconds(site) - before) / len(backlog))
            sizes.append(site.redis.info("memory")["used_memory"] / len(backlog))
        return rate

    def stock() -> float:
        with fresh_site(grid(10), durable) as site:
            return stock_rate(site)

    disk = "fsync always" if durable else "no AOF"
    report_turns(f"Single lists a second / stock Celery's no-ops, {disk}", ours, stock, at_least=4)
    detail = f"{statistics.median(sizes):.0f} bytes kept"
    report(f"Redis's µs for a single list, {disk}", statistics.median(costs) * 1e6, detail)


def idle_round_trip() -> None:
    with fresh_site(grid(10)) as site, stock_worker(site) as (app, _):
        worker = site.worker(WORKER)
        ours, stock = [], []
        for message in messages(2100, 10, 1, 30):
            ours.append(timed(lambda each: site.client.wait(site.client.submit(each), 10), message))
            time.sleep(0.003)
            stock.append(timed(lambda: (app.send_task("noop", [True]), site.redis.blpop("stock:replies", 4))))
            time.sleep(0.003)
        parent, (child,) = psutil.Process(worker.popen.pid), worker.children()
        memory = [each.memory_full_info() for each in (parent, child)]
    for percent in (50, 99):
        mine, theirs = (statistics.quantiles(each[100:], n=100)[percent - 1] for each in (ours, stock))
        detail = f"{mine * 1e3:.2f} / {theirs * 1e3:.2f} ms"
        report(f"Idle round trip / stock Celery's, p{percent}", mine / theirs, detail, at_most=2)
    detail = (
        f"resident: parent {memory[0].rss >> 20}, pool process {memory[1].rss >> 20} ({memory[1].uss >> 20} its own)"
    )
    report("A worker with one process: MB, shared pages counted once", sum(each.pss for each in memory) / 2**20, detail)


def two_workers() -> None:
    backlog = messages(250, 30, 10, 100, blocks=5)

    def rate(workers: int) -> float:
        with fresh_site(grid(30, 5)) as site:
            return drain_rate(site, backlog, workers)

    report_turns("Waves a second on five blocks, two workers / one", lambda: rate(2), lambda: rate(1), at_least=1.7)


def beside_long_searches() -> None:
    """Two processes, both in searches of 60 s, with two more waiting."""
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        worker = site.worker(concurrency=2)
        site.client.submit_many(long_search(f"search-{i}", 60) for i in range(4))
        eventually(lambda: len(worker.events("began")) == 2)
        waits = [timed(lambda i=i: site.client.wait(site.client.submit(encoded(str(i))), 30)) for i in range(100)]
        report("Seconds for a small request beside long searches, at worst", max(waits), "of 100", at_most=1)
        stopping = timed(lambda: site.client.cancel("search-0") and eventually(lambda: worker.events("stopped")))
        report("Seconds for a cancelled search to stop", stopping, "", at_most=1)


def mix_of_work() -> dict[str, Request]:
    def with_stock(request: Request, quantity: float) -> Request:
        places = wave(request.layout, 1, 300, 1).pick_lists[0].picks
        request.stock = [Stock(str(i % 100), quantity, each.aisle, each.y) for i, each in enumerate(places)]
        for number, each in enumerate(request.pick_lists):
            each.picks = [Pick(str(i), sku=str((7 * number + 3 * i) % 100)) for i in range(len(each.picks))]
        return request

    def as_orders(request: Request, **fields: object) -> Request:
        orders = [Order(each.id, each.picks) for each in request.pick_lists]
        return replace(request, pick_lists=None, orders=orders, cart=Cart(orders=5), **fields)

    crew = {"pace": Pace(speed=1), "pickers": [Picker("Ann"), Picker("Bo")]}
    ranked = wave(grid(20), 100, 80, 1)
    for each in ranked.pick_lists:
        each.picks = [replace(pick, rank=i % 3) for i, pick in enumerate(each.picks)]
    return {
        "a plain wave with a limit of 60 s": replace(wave(grid(20), 200, 50, 1), time_limit=60),
        "five blocks": wave(grid(20, 5), 200, 50, 1),
        "ten blocks": wave(grid(20, 10), 15, 50, 1),
        "ranks": ranked,
        "ample stock": with_stock(wave(grid(20), 80, 15, 1), 999),
        "scarce stock": with_stock(wave(grid(20), 40, 10, 1), 2),
        "pickers": replace(wave(grid(20), 150, 15, 1), **crew),
        "orders": as_orders(wave(grid(20), 45, 4, 1)),
        "orders under a work limit": as_orders(wave(grid(20), 200, 4, 1), work_limit=5_000_000),
        "arrivals": as_orders(wave(grid(20), 60, 4, 1), arrivals=Arrivals(3600, 60), **crew),
    }


def estimated_work() -> None:
    """The backlog's `work_seconds`, on registered layouts, against the CPU seconds that its requests take."""
    estimated = taken = 0.0
    with fresh_site(grid(10)) as site:
        for name, request in mix_of_work().items():
            site.client.register_layout(name, request.layout)
            site.client.submit(replace(request, id=name, layout=name))
            estimate = site.client.usage().work_seconds - estimated
            solve(replace(request, time_limit=0.2))  # Loads the kernels.
            began = time.process_time()
            encode_result(solve(decode_request(encode_request(request))))
            seconds = time.process_time() - began
            report(f"Estimated / CPU seconds, {name}", estimate / seconds, f"{estimate:.2f} / {seconds:.2f} s")
            estimated, taken = estimated + estimate, taken + seconds
    detail = f"{estimated:.1f} / {taken:.1f} s"
    report("The backlog's estimate is off by a factor of", max(estimated / taken, taken / estimated), detail, at_most=3)


if __name__ == "__main__":
    estimated_work()
    beside_long_searches()
    waves_against_the_library(*SIZES[0], count=600)
    waves_against_the_library(*SIZES[1], count=200)
    single_lists_against_celery(durable=False)
    single_lists_against_celery(durable=True)
    idle_round_trip()
    two_workers()
