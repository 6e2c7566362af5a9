import http.client
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from support.cases import request
from support.service import eventually
from support.service import http as probe


def test_waiting_callers_share_a_few_threads_and_connections_and_are_all_answered(site):
    api = site.api()
    with ThreadPoolExecutor(150) as callers:
        replies = callers.map(lambda n: api.call("POST", "/v1/requests?wait=80", request(f"w{n}")), range(150))
        eventually(lambda: api.metric("pickroute_http_waiting_callers") == 150)
        assert len(site.redis.client_list()) < 20
        assert psutil.Process(api.popen.pid).num_threads() < 20
        site.worker()
        assert [reply.body["id"] for reply in replies if reply.status == 200] == [f"w{n}" for n in range(150)]


def test_with_redis_full_or_away_callers_are_told_to_retry(site):
    api = site.api(max_backlog=1)
    with ThreadPoolExecutor() as callers:
        waiting = callers.submit(api.call, "POST", "/v1/requests?wait=80", request())
        eventually(lambda: api.metric("pickroute_http_waiting_callers"))
        replies = [api.call("POST", "/v1/requests", request("other"))]
        site.server.kill()
        replies += [waiting.result(), api.call("GET", "/readyz")]
    assert [reply.refusal for reply in replies] == [(503, "overloaded"), (503, "unavailable"), (503, "unavailable")]
    assert all(reply.headers["Retry-After"] for reply in replies)
    assert api.call("GET", "/livez").status == 200
    site.server.start()
    assert api.call("GET", "/v1/results/wave").status == 202


def test_after_sigterm_calls_finish_with_their_result_or_with_202(site, api_with):
    patient = api_with("server._SECONDS_FOR_RESULTS = server._SECONDS_TO_STOP = 80")
    hasty = api_with("server._SECONDS_FOR_RESULTS, server._SECONDS_TO_STOP = 0, 80")
    with ThreadPoolExecutor() as callers:
        replies = []
        for name, api in {"a": patient, "b": hasty}.items():
            replies.append(callers.submit(api.call, "POST", "/v1/requests?wait=80", request(name)))
            eventually(lambda api=api: api.metric("pickroute_http_waiting_callers"))
            api.popen.send_signal(signal.SIGTERM)
        eventually(lambda: probe(patient.port, "/livez")[0] is None)
        site.client.cancel("a")
        assert [reply.result().status for reply in replies] == [200, 202]
    assert (patient.popen.wait(60), hasty.popen.wait(60)) == (0, 0)


def test_callers_that_retry_get_each_result_once_while_every_part_is_killed(site):
    api, worker, rng, is_over = site.api(), site.worker(lease_seconds=1), random.Random(1), False

    def caller(number):
        answered = []
        while not is_over:
            name, reply = f"{number}-{len(answered)}", None
            while not reply or reply.status in (202, 503):
                try:
                    reply = api.call("POST", "/v1/requests?wait=5", request(name))
                except (OSError, http.client.HTTPException):
                    reply = None
                time.sleep(0.02)
            assert (reply.status, reply.body["id"], reply.body["distance"]) == (200, name, 51)
            answered.append(name)
        return answered

    with ThreadPoolExecutor(8) as callers:
        answers = callers.map(caller, range(8))
        try:
            for victim in [api, site.server, worker] * 2:
                before = len(site.stream_ids())
                eventually(lambda before=before: len(site.stream_ids()) > before + 20, seconds=90)
                time.sleep(rng.random() / 20)
                victim.kill()
                victim.start()
        finally:
            is_over = True
        assert sorted(name for each in answers for name in each) == sorted(site.stream_ids())
