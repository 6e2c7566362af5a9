import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import msgspec

from pickroute.schemas import Request, Result
from pickroute.web.api.document import EXAMPLES
from support.cases import TWO_AISLES, encoded, request, solved
from support.service import TOKEN, eventually, pickroute

SHORT_FORM = {"aisles": "A..B", "aisle_spacing": 3, "bays": 10, "bay_width": 3, "pattern": None}


def test_a_request_is_accepted_answered_once_and_fetched_in_either_encoding(site):
    api = site.api()
    accepted = api.call("POST", "/v1/requests", request())
    assert (accepted.status, accepted.body) == (202, {"id": "wave"})
    assert api.call("GET", accepted.headers["Location"]).status == 202
    site.worker()
    fetched = api.call("GET", accepted.headers["Location"] + "?wait=60")
    assert (fetched.status, fetched.body) == (200, solved(request()))
    packed = api.call("POST", "/v1/requests", msgspec.msgpack.encode(request()), Content_Type="application/msgpack")
    assert (packed.headers["Content-Type"], packed.body) == ("application/msgpack", fetched.body)
    assert api.call("POST", "/v1/requests", request(seed=1)).refusal == (409, "id_conflict")
    assert api.call("DELETE", "/v1/requests/wave").body == {"id": "wave", "cancelled": False}
    assert site.stream_ids() == ["wave"]
    site.redis.xtrim("pickroute:results", 0, approximate=False)
    assert api.call("GET", "/v1/results/wave").refusal == (410, "result_dropped")
    assert api.call("GET", "/v1/status").body.keys() == json.loads(site.pickroute("status", "--json").stdout).keys()


def test_any_text_serves_as_an_id_or_a_name_and_no_label_holds_it(site):
    api = site.api()
    for name in ["a/b", "/", "a//b/", "..", "50%2F", "波 1?#", "x\r\nSet-Cookie: 1"]:
        path = quote(name, safe="")
        assert api.call("PUT", f"/v1/layouts/{path}", TWO_AISLES).body["name"] == name
        location = api.call("POST", "/v1/requests", request(name, name)).headers["Location"]
        assert api.call("DELETE", f"/v1/requests/{path}").body == {"id": name, "cancelled": True}
        result = api.call("GET", location).body
        assert (result["id"], result["error"]["code"]) == (name, "cancelled")
    assert api.call("GET", "/v1/results/%FF").status == 400
    assert api.call("BREW", "/no/such/call").refusal == (404, "unknown_call")
    assert api.metric("pickroute_http_requests_total", route="/v1/results/{id}", status="200") == 7
    assert api.metric("pickroute_http_requests_total", route="other", method="other") == 1


def test_a_refused_request_leaves_its_id_free_and_layouts_take_the_short_form(site):
    api = site.api()
    assert api.call("POST", "/v1/requests", request(layout="east")).refusal == (400, "unknown_layout")
    assert api.call("POST", "/v1/requests", request(colour=1)).refusal == (400, "invalid_request")
    assert api.call("POST", "/v1/requests", b"{oops").refusal == (400, "unreadable")
    assert api.call("POST", "/v1/requests?wait=nan", request()).refusal == (400, "invalid_request")
    assert api.call("GET", "/v1/results/wave?wait=30").refusal == (404, "unknown_id")
    assert api.call("DELETE", "/v1/requests/wave").refusal == (404, "unknown_id")
    assert api.call("PUT", "/v1/layouts/east", TWO_AISLES | {"cross_aisles": [9, 0]}).refusal == (400, "invalid_layout")
    version = api.call("PUT", "/v1/layouts/east", SHORT_FORM).body["version"]
    assert api.call("GET", "/v1/layouts").body == {"east": version}
    assert api.call("GET", "/v1/layouts/east").body["cross_aisles"] == [0, 30]
    assert api.call("POST", "/v1/requests", request(layout="east")).status == 202
    assert api.call("DELETE", "/v1/layouts/east").status == 204
    assert {api.call(method, "/v1/layouts/east").refusal for method in ("GET", "DELETE")} == {(404, "unknown_layout")}


def test_nulls_leave_fields_out_and_a_number_as_id_is_refused_under_it_here_and_on_the_raw_list(site):
    api, _ = site.api(), site.worker()
    nulls = dict.fromkeys(["algorithm", "seed", "closed", "priority", "include_path", "orders"])
    with_nulls = request(layout=TWO_AISLES | {"junctions": None}) | nulls
    site.redis.lpush("pickroute:requests", json.dumps(with_nulls), json.dumps(request(17)))
    assert site.client.wait("17", 30).error.code == "invalid_request"
    assert api.call("POST", "/v1/requests?wait=30", with_nulls).body == solved(request())
    assert api.call("POST", "/v1/requests", request()).status == 200
    assert "`$.id`" in api.call("POST", "/v1/requests", request(18)).body["error"]["message"]


def test_only_a_token_opens_the_door_and_none_is_logged(site):
    assert (site.pickroute("api").returncode, pickroute("api", api_tokens=" , ").returncode) == (2, 2)
    api = site.api(api_tokens=f"old-secret, {TOKEN}", log_level="debug")
    assert {api.call("GET", "/v1/status", token=each).status for each in ("old-secret", TOKEN)} == {200}
    for token in (None, "wrong-secret", TOKEN[:-1], f"old-secret, {TOKEN}", "é"):
        assert api.call("POST", "/v1/requests", encoded(), token=token).refusal == (401, "unauthorized")
    assert {api.call("GET", path, token=None).status for path in ("/livez", "/readyz", "/openapi.json")} == {200}
    assert site.client.status().backlog == 0
    eventually(lambda: len(api.events("call")) > 7)
    named = [line["caller"] for line in api.events("call") if line["route"] == "/v1/status"]
    assert named == api.events("serving HTTP")[0]["callers"] and len(set(named)) == 2
    assert "secret" not in api.output() and TOKEN not in api.output()


def test_a_gzip_body_is_the_same_request_and_is_bounded_when_unpacked(site):
    api, body = site.api(), encoded()

    def sent(packed, compression="gzip"):
        return api.call("POST", "/v1/requests", packed, Content_Encoding=compression)

    packed = gzip.compress(body)
    assert {sent(each).refusal for each in (packed[:-3], packed + b"junk", packed[:-8] + bytes(8))} == {
        (400, "unreadable")
    }
    assert "use gzip" in sent(b"?", "br").body["error"]["message"]
    assert sent(gzip.compress(bytes(2**20)) * 1000).refusal == (413, "too_large")
    in_two = gzip.compress(body[:9]) + gzip.compress(body[9:])
    assert [sent(each).status for each in (packed, in_two, body)] == [202] * 3

    assert [api.call("HEAD", path, token=None)[:2] for path in ("/livez", "/readyz")] == [(200, None)] * 2
    assert api.call("HEAD", "/v1/results/wave").status == 405


def test_a_whole_number_may_be_written_with_a_point_and_is_the_same_request(site):
    api, orders = (
        site.api(),
        [{"id": "o", "picks": [{"id": "1", "aisle": "A", "y": -0.0}, {"id": "2", "aisle": "A", "y": 4.0}]}],
    )

    def sent(count, **fields):
        wave = {"id": "wave", "layout": TWO_AISLES, "orders": orders, "cart": {"orders": count}}
        return api.call("POST", "/v1/requests", wave | fields)

    assert "`$.cart.orders`" in sent(8.5).body["error"]["message"]
    assert sent(8, seed=2.0**53 + 2).refusal == (400, "invalid_request")
    assert [sent(8.0).status, sent(8).status, sent(8.0, closed=None).status, sent(9.0).status] == [202, 202, 202, 409]
    forms = SHORT_FORM, SHORT_FORM | {"bays": 10.0}
    assert len({api.call("PUT", "/v1/layouts/east", form).body["version"] for form in forms}) == 1


def test_a_large_layout_is_checked_in_another_process_while_probes_are_answered(site):
    api = site.api()
    large = TWO_AISLES | {"locations": {f"bin-{n}": {"aisle": "A", "y": n % 30} for n in range(70_000)}}
    with ThreadPoolExecutor() as callers:
        reply = callers.submit(api.call, "PUT", "/v1/layouts/large", large)
        (child,) = eventually(api.children)
        child.suspend()
        assert api.call("GET", "/livez").status == 200
        child.resume()
        assert reply.result().body["version"] == site.client.layouts()["large"]
    assert len(site.client.layout("large").locations) == 70_000
    assert api.call("PUT", "/v1/layouts/large", large | {"colour": 1}).refusal == (400, "invalid_layout")


def test_a_request_is_followed_from_the_call_to_the_worker_by_its_id_and_its_trace(site):
    api, trace = site.api(), "4bf92f3577b34da6a3ce929d0e0e4736"
    good = f"00-{trace}-00f067aa0ba902b7-01"
    parents = {"good": good, "later": f"01{good[2:]}-more", "long": f"{good}-more", "capitals": good.upper()}
    parents |= {"zeros": good.replace(trace, "0" * 32), "garbage": "é\t{"}
    for name, parent in parents.items():
        assert api.call("POST", "/v1/requests", request(name), traceparent=parent).status == 202
    assert api.call("POST", "/v1/requests", request("good"), traceparent=good.replace("4b", "5c")).status == 202
    api.call("POST", "/v1/requests", request("good", seed=1))
    worker = site.worker()
    eventually(lambda: len(worker.events("answered")) == len(parents), seconds=120)
    expected = dict.fromkeys(parents) | {"good": trace, "later": trace}
    *accepted, _, refused = [line for line in api.events("call") if line["route"] == "/v1/requests"]
    for lines in (accepted, worker.events("answered")):
        assert {line["request_id"]: line.get("trace_id") for line in lines} == expected
    assert (refused["request_id"], refused["error"]) == ("good", "id_conflict")


def test_the_documents_example_is_true():
    assert solved(EXAMPLES[Request]) == EXAMPLES[Result]


def test_a_plan_with_stock_and_pickers_comes_through_and_its_late_orders_are_counted(site):
    api, worker = site.api(), site.worker()
    lists = [{"id": "cart", "due": 1, "picks": [{"id": "1", "sku": "nut", "rank": 1}]}]
    stock = [{"sku": "nut", "aisle": "A", "y": 4, "quantity": 1}]
    asked = request(pick_lists=lists, stock=stock, pace={"speed": 1}, pickers=[{"id": "w"}])
    assert api.call("POST", "/v1/requests?wait=60", asked).body["late"] == [{"id": "cart", "seconds": 10}]
    eventually(lambda: worker.metric("pickroute_late_orders_total") == 1)
