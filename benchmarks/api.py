"""The HTTP door against the Python client, on the same worker."""

import asyncio
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

from pickroute.schemas import decode_result
from support.service import TOKEN, Site, eventually

from .helpers.harness import grid, report, report_turns, timed
from .service import WORKER, fresh_site, messages

CALLERS = 4


def ways(site: Site, port: int) -> list:
    """Each takes a message, and returns once it has the decoded result."""
    own = threading.local()

    def by_http(message: bytes) -> None:
        if not hasattr(own, "connection"):
            own.connection = HTTPConnection("127.0.0.1", port)
        own.connection.request("POST", "/v1/requests?wait=60", message, {"Authorization": f"Bearer {TOKEN}"})
        assert decode_result(own.connection.getresponse().read()).status == "ok"

    def by_client(message: bytes) -> None:
        assert site.client.wait(site.client.submit(message), 60).status == "ok"

    return [by_http, by_client]


def against_the_client() -> None:
    with fresh_site(grid(10)) as site:
        both, _ = ways(site, site.api().port), site.worker(WORKER)
        seconds: list[list[float]] = [[], []]
        for number, message in enumerate(messages(600, 10, 1, 30)):
            time.sleep(0.005)
            seconds[number % 2].append(timed(both[number % 2], message))
        ours, theirs = map(statistics.median, seconds)
        report(
            "Idle round trip: HTTP / client", ours / theirs, f"{ours * 1e3:.2f} / {theirs * 1e3:.2f} ms", at_most=1.5
        )

        waves = messages(150, 10, 200, 30)

        def rate(way: int) -> float:
            fresh = [each.replace(b"wave-", b"%d-" % time.time_ns(), 1) for each in waves]
            with ThreadPoolExecutor(CALLERS) as callers:
                return len(fresh) / timed(lambda: list(callers.map(both[way], fresh)))

        report_turns("Waves of 200 a second: HTTP / client", lambda: rate(0), lambda: rate(1), at_least=0.7)


async def many_callers(count: int) -> None:
    async def caller(port: int, message: bytes) -> bool:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        head = f"POST /v1/requests?wait=120 HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {TOKEN}\r\n"
        writer.write(f"{head}Content-Length: {len(message)}\r\n\r\n".encode() + message)
        status = await reader.readline()
        writer.close()
        return b" 200 " in status

    with fresh_site(grid(10)) as site:
        api = site.api()
        calls = asyncio.gather(*(caller(api.port, message) for message in messages(count, 10, 1, 30)))
        await asyncio.to_thread(eventually, lambda: api.metric("pickroute_http_waiting_callers") == count)
        detail = f"{len(site.redis.client_list())} connections to Redis"
        await asyncio.to_thread(site.worker, WORKER)
        report(f"Answered, of {count:,} callers who wait at once", sum(await calls), detail, at_least=count)


if __name__ == "__main__":
    against_the_client()
    asyncio.run(many_callers(1000))
