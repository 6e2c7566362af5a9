import json
import math
import pickle
import random

import msgspec
import pytest

from pickroute.schemas import RequestError, decode_request, decode_result, encode_request, limits
from pickroute.schemas.codec import encoding_of
from support.cases import TWO_AISLES, encoded, picks_at, request


def refusal(message):
    with pytest.raises(RequestError) as caught:
        decode_request(message)
    return caught.value


@pytest.mark.parametrize("encoding", ["json", "msgpack"])
def test_a_request_survives_either_encoding(encoding):
    asked = decode_request(encoded())
    message = encode_request(asked, encoding)
    assert (decode_request(message), encoding_of(message)) == (asked, encoding)


@pytest.mark.parametrize("encode", [lambda value: json.dumps(value).encode(), msgspec.msgpack.encode])
@pytest.mark.parametrize(
    ("message", "code", "words"),
    [
        (request(algoritm="auto"), "invalid_request", "`algoritm`"),
        (request(algorithm="fast"), "invalid_request", "$.algorithm"),
        (request(layout=TWO_AISLES | {"depots": 1}), "invalid_layout", "`depots`"),
        (request(layout=TWO_AISLES | {"cross_aisles": [0, math.inf]}), "invalid_layout", "cross_aisles[1]"),
        (request(picks=picks_at(("A", math.nan))), "invalid_request", "$.pick_lists[0].picks[0].y"),
        (request(picks=[{"id": "p"}] * (limits.MAX_PICKS_PER_LIST + 1)), "too_large", "picks"),
    ],
)
def test_a_bad_field_is_named_and_the_id_is_kept(encode, message, code, words):
    error = refusal(encode(message))
    assert (error.code, error.request_id) == (code, "wave")
    assert words in error.message


def test_too_many_picks_in_all_are_refused():
    lists = [{"id": str(i), "picks": [{"id": "p"}] * limits.MAX_PICKS_PER_LIST} for i in range(11)]
    assert refusal(encoded(pick_lists=lists)).code == "too_large"


@pytest.mark.parametrize(
    "message",
    [b"", b"hello", b"\xff\xfe", b'{"id": "\xff"}', b'{"id": "\\ud800", "x": NaN', pickle.dumps(request())],
)
def test_garbage_is_unreadable_and_is_answered_in_json(message):
    assert (refusal(message).code, encoding_of(message)) == ("unreadable", "json")


def test_deep_nesting_is_refused():
    assert refusal(b'{"x":' + b"[" * 100_000).request_id is None


def test_damaged_messages_raise_nothing_but_request_errors():
    rng, refused = random.Random(0), 0
    for sound in (encoded(), msgspec.msgpack.encode(request())):
        for _ in range(2000):
            damaged = bytearray(sound)
            damaged[rng.randrange(len(sound))] = rng.randrange(256)
            try:
                decode_request(bytes(damaged))
            except RequestError as error:
                refused += 1
                assert error.message.isprintable()
    assert refused > 2000


def test_readers_of_results_ignore_fields_and_codes_that_they_do_not_know():
    result = {"id": "a", "status": "error", "distance": 0, "routes": [], "rejected": [], "new": 1}
    message = json.dumps(result | {"error": {"code": "newer", "message": ""}}).encode()
    assert decode_result(message).error.code == "newer"
