"""What is wrong on any floor is refused before it takes an id."""

from pickroute.schemas import decode_request
from pickroute.solver import solve
from support.cases import TWO_PICKS, encoded, request

ORDER = {"id": "o", "picks": TWO_PICKS}
CARTS = {"pick_lists": None, "orders": [ORDER], "cart": {"orders": 2}}
PACE = {"pace": {"speed": 1}}
MISTAKES = [
    {"pick_lists": None},
    CARTS | {"cart": None},
    CARTS | {"cart": {}},
    CARTS | {"orders": [ORDER, ORDER]},
    CARTS | {"orders": [ORDER | {"released_at": 5}]},
    {"cart": {"orders": 2}},
    {"picks": TWO_PICKS * 2},
    {"pick_lists": [ORDER | {"due": 5}]},
    {"arrivals": {"until": 5, "per_hour": 1}},
    {"pickers": [{"id": "Ann"}]},
    PACE | {"pickers": [{"id": "Ann"}] * 2},
    PACE | {"pickers": [{"id": "Ann", "breaks": [[9, 5]]}]},
    {"slotting": {"moves": 1, "bins": []}, "stock": []},
    {"closed": [{}]},
    {"closed": [{"aisle": "A", "cross_aisle": 0}]},
]


def test_the_client_refuses_in_the_solvers_words_and_leaves_the_id_free(site):
    messages = [encoded(**fields) for fields in MISTAKES]
    errors = [solve(decode_request(message)).error for message in messages]
    refusals = site.client.submit_many(messages)
    assert [(each.code, each.message) for each in refusals] == [(each.code, each.message) for each in errors]
    (large,) = site.client.submit_many([encoded(**CARTS | {"cart": None}) + b" " * 2**23])
    assert (large.message, large.request_id) == (errors[1].message, "wave")
    assert site.client.submit(encoded()) == "wave"


def test_http_refuses_orders_with_no_cart_and_then_takes_the_corrected_request(site):
    api = site.api()
    assert api.call("POST", "/v1/requests?wait=0", request(**CARTS | {"cart": None})).refusal[1] == "invalid_request"
    assert api.call("POST", "/v1/requests?wait=0", request(**CARTS)).status == 202
