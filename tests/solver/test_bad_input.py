"""Requests built in Python, which no decoder has checked."""

import math

import msgspec
import numpy as np
import pytest

from pickroute.schemas import (
    Pick,
    RequestError,
    decode_layout,
    decode_request,
    decode_result,
    encode_request,
    encode_result,
)
from pickroute.solver import effort, engines, prepare, solve
from support.cases import encoded, request


def with_pick(pick):
    asked = decode_request(encoded())
    asked.pick_lists[0].picks.append(pick)
    return asked


@pytest.mark.parametrize(
    ("pick", "message"),
    [
        (Pick("p", location=7), "Expected `str | None`, got `int` - at `$.pick_lists[0].picks[2].location`"),
        (Pick("p", location=math.nan), "got `float` nan - at `$.pick_lists[0].picks[2].location`"),
        (Pick("p", location=np.float64("nan")), "got `float` nan - at `$.pick_lists[0].picks[2].location`"),
        (Pick("p", "A", "4"), "Expected `float | None`, got `str` '4' - at `$.pick_lists[0].picks[2].y`"),
        (Pick("p", "A", np.float32(4), rank="first"), "picks[2].rank`"),
        ({"id": "p", "location": "B-07-2"}, "Expected `Pick`, got `dict` - at `$.pick_lists[0].picks[2]`"),
    ],
)
def test_a_wrongly_typed_pick_is_named(pick, message):
    result = solve(with_pick(pick))
    assert (result.id, result.status, result.error.code) == ("wave", "error", "invalid_request")
    assert result.error.message.endswith(message)


def structs_in(value):
    if isinstance(value, msgspec.Struct):
        yield value
        value = list(msgspec.structs.astuple(value))
    for part in value if isinstance(value, list) else ():
        yield from structs_in(part)


@pytest.mark.parametrize(
    "wrong", [math.nan, "text", {"a": 1}, [None], None, object()], ids=lambda each: type(each).__name__
)
def test_no_value_in_any_field_makes_solve_raise(wrong):
    message = encoded(closed=[{"aisle": "A", "between": [20, 21]}], pace={"speed": 1})
    refused = 0
    for number, struct in enumerate(structs_in(decode_request(message))):
        for field in struct.__struct_fields__:
            asked = decode_request(message)
            setattr(list(structs_in(asked))[number], field, wrong)
            refused += solve(asked).status == "error"
    assert refused > 10


def test_what_is_no_request_or_no_floor_is_named():
    result = solve(request())
    assert result.id == "wave" and "needs a `Request`, and got `dict`" in result.error.message
    assert "got `bytes`" in solve(encoded()).error.message
    asked = decode_request(encoded())
    assert "`floor` must come from `prepare`, and is a `Layout`" in solve(asked, asked.layout).error.message


def test_an_exception_that_the_request_does_not_explain_passes(monkeypatch):
    monkeypatch.setattr(engines, "route", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(decode_request(encoded()))


def test_an_exception_from_pause_passes_whatever_the_request_holds(monkeypatch):
    monkeypatch.setattr(effort, "SECONDS_BETWEEN_PAUSES", 0)
    with pytest.raises(ZeroDivisionError):
        solve(with_pick(Pick(7, "A", 4)), pause=lambda: 1 / 0)


@pytest.mark.parametrize("decode", [decode_request, decode_layout, decode_result])
@pytest.mark.parametrize("message", [encoded().decode(), request(), None, 7], ids=lambda each: type(each).__name__)
def test_a_message_that_is_not_bytes_is_unreadable(decode, message):
    with pytest.raises(RequestError, match=f"must be bytes .* `{type(message).__name__}`") as caught:
        decode(message)
    assert caught.value.code == "unreadable"


@pytest.mark.parametrize("buffer", [bytearray, memoryview])
def test_any_buffer_is_a_message(buffer):
    assert decode_request(buffer(encoded())) == decode_request(encoded())


@pytest.mark.parametrize("wrong", [object(), np.zeros(2)], ids=lambda each: type(each).__name__)
def test_a_field_that_cannot_be_encoded_is_named(wrong):
    asked = with_pick(Pick("p", "A", wrong))
    with pytest.raises(RequestError, match=r"picks\[2\]\.y`"):
        encode_request(asked)
    asked.layout.aisles[1].x = wrong
    with pytest.raises(RequestError, match=r"`\$\.layout\.aisles\[1\]\.x`"):
        prepare(asked.layout)


def test_what_is_no_request_or_no_encoding_is_not_encoded():
    with pytest.raises(RequestError, match="Expected `Request`, got `bytes`"):
        encode_request(encoded())
    with pytest.raises(ValueError, match="`encoding` must be"):
        encode_result(solve(decode_request(encoded())), "xml")
