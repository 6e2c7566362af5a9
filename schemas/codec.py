"""Messages to and from bytes: JSON, or MessagePack with the same fields."""

import codecs
import re
from collections.abc import Callable
from typing import Any, Generic, Literal, TypeVar

import msgspec

from .errors import ErrorCode, RequestError, printable
from .field_types import check_types
from .layout import Layout
from .limits import MAX_MESSAGE_BYTES, MAX_NAME_LENGTH, MAX_PICKS_PER_REQUEST, Name
from .request import Request
from .result import Result

Encoding = Literal["json", "msgpack"]
T = TypeVar("T")

_MSGPACK_MAP_MARKERS = frozenset([*range(0x80, 0x90), 0xDE, 0xDF])
_NAN, _INFINITY = (re.compile(word + rb"(?=\s*+[,\]}])") for word in (b"NaN", b"Infinity"))
_FLOAT_FOR_INT = re.compile(r"Expected `[^`]*\bint\b[^`]*`, got `float`")
_TABLES = ("locations", "y")
_TO_BYTES: dict[type, str] = {str: "; pass `text.encode()`", dict: "; pass `json.dumps(fields).encode()`"}
_UNREADABLE = (msgspec.DecodeError, ValueError, RecursionError)
_UNWRITABLE = (ValueError, OverflowError, TypeError, RecursionError)


def _opens_like_msgpack(message: bytes) -> bool:
    return bool(message) and message[0] in _MSGPACK_MAP_MARKERS


def _decode(message: bytes, json: msgspec.json.Decoder[T], msgpack: msgspec.msgpack.Decoder[T]) -> T:
    if _opens_like_msgpack(message):
        return msgpack.decode(message)
    message = message.removeprefix(codecs.BOM_UTF8)
    try:
        return json.decode(message)
    except msgspec.ValidationError:
        raise
    except msgspec.DecodeError:
        # NaN and Infinity are not JSON, but many encoders write them. Numbers past the limits find the field.
        if b"NaN" not in message and b"Infinity" not in message:
            raise
        return json.decode(_INFINITY.sub(b"1e99", _NAN.sub(b"-1e99", message)))


def read_any(message: bytes) -> Any:
    return _decode(message, msgspec.json.Decoder(), msgspec.msgpack.Decoder())


def without_nulls(value: Any, is_table: bool = False) -> Any:
    """Many languages write null for a field that is not set. A table's keys are no fields, so its nulls stay."""
    if type(value) is list:
        return [without_nulls(each) for each in value]
    if type(value) is not dict:
        return value
    return {
        name: without_nulls(each, name in _TABLES and not is_table) if type(each) in (list, dict) else each
        for name, each in value.items()
        if each is not None or is_table
    }


def with_whole_numbers(value: Any) -> Any:
    """Turn 8.0 into 8, as JSON Schema counts it. A field of floats turns it back, so digests stay the same."""
    if type(value) is list:
        return [with_whole_numbers(each) for each in value]
    if type(value) is dict:
        return {name: with_whole_numbers(each) for name, each in value.items()}
    # From 2**53 on a float may have lost digits, and -0.0 would lose its sign.
    is_whole = type(value) is float and value.is_integer() and abs(value) < 2**53 and repr(value) != "-0.0"
    return int(value) if is_whole else value


class Reader(Generic[T]):
    """Decodes one type from either encoding."""

    def __init__(self, kind: type[T]) -> None:
        self._kind = kind
        self._json = msgspec.json.Decoder(kind)
        self._msgpack = msgspec.msgpack.Decoder(kind)

    def __call__(self, message: bytes) -> T:
        try:
            return _decode(message, self._json, self._msgpack)
        except msgspec.ValidationError as error:
            if "got `null`" not in str(error) and not _FLOAT_FOR_INT.match(str(error)):
                raise
        fields = without_nulls(read_any(message))
        try:
            return msgspec.convert(fields, self._kind)
        except msgspec.ValidationError as error:
            if not _FLOAT_FOR_INT.match(str(error)):
                raise
        return msgspec.convert(with_whole_numbers(fields), self._kind)

    def or_none(self, message: bytes) -> T | None:
        try:
            return self(message)
        except _UNREADABLE:
            return None


class _Identified(msgspec.Struct):
    id: Name | int | float  # A number is no id, but its sender will look for the refusal under it.


_read_id = Reader(_Identified)
_read_layout = Reader(Layout)
_read_request = Reader(Request)
_read_result = Reader(Result)


def encoding_of(message: bytes) -> Encoding:
    """The encoding in which to answer a message: JSON unless it is a well-formed MessagePack map."""
    if not _opens_like_msgpack(message):
        return "json"
    try:
        msgspec.msgpack.decode(message, type=msgspec.Raw)
    except _UNREADABLE:
        return "json"
    return "msgpack"


def _id_of(message: bytes) -> str | None:
    identified = _read_id.or_none(message)
    return str(identified.id)[:MAX_NAME_LENGTH] if identified else None


def _as_bytes(message: Any) -> bytes:
    """The bytes of any buffer. Anything else raises a `RequestError`."""
    if isinstance(message, bytes):
        return message
    try:
        return bytes(memoryview(message))
    except TypeError:
        cause = f"a message must be bytes of JSON or MessagePack, and this is `{type(message).__name__}`"
        raise RequestError(ErrorCode.UNREADABLE, cause + _TO_BYTES.get(type(message), "")) from None


def decode_with(read: Reader[T], message: bytes, invalid: ErrorCode) -> T:
    message = _as_bytes(message)
    if len(message) > MAX_MESSAGE_BYTES:
        text = f"the message has {len(message):,} bytes; the limit is {MAX_MESSAGE_BYTES:,}"
        raise RequestError(ErrorCode.TOO_LARGE, text, _id_of(message))
    try:
        return read(message)
    except _UNREADABLE as error:
        text = printable(str(error))
        garbled = _opens_like_msgpack(message) and encoding_of(message) == "json"
        if garbled or not isinstance(error, msgspec.ValidationError):
            raise RequestError(ErrorCode.UNREADABLE, f"not a JSON or MessagePack object: {text}") from None
        if text.startswith("Expected `float` >"):
            text = text.replace(" - at", ", and not NaN - at", 1)
        if text.startswith(("Expected `array` of length <=", "Expected `object` of length <=")):
            invalid = ErrorCode.TOO_LARGE
        elif "`$.layout" in text:
            invalid = ErrorCode.INVALID_LAYOUT
        raise RequestError(invalid, text, _id_of(message)) from None


def decode_request(message: bytes) -> Request:
    """Read a request in either encoding, or raise a `RequestError` that names the field at fault."""
    request = decode_with(_read_request, message, ErrorCode.INVALID_REQUEST)
    picks = sum([len(each.picks) for each in request.pick_lists or request.orders or ()])
    if picks > MAX_PICKS_PER_REQUEST:
        text = f"the request has {picks:,} picks; the limit is {MAX_PICKS_PER_REQUEST:,}. Split the wave."
        raise RequestError(ErrorCode.TOO_LARGE, text, request.id)
    return request


def decode_layout(message: bytes) -> Layout:
    """Read a layout in either encoding, or raise a `RequestError` that names the field at fault."""
    return decode_with(_read_layout, message, ErrorCode.INVALID_LAYOUT)


def decode_result(message: bytes) -> Result:
    """Read a result in either encoding."""
    return _read_result(_as_bytes(message))


def _plain(value: Any) -> Any:
    """Programs that build requests from arrays pass NumPy's numbers, which msgspec does not know."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"a message cannot hold a {type(value).__name__}")


ENCODERS = {
    "json": msgspec.json.Encoder(enc_hook=_plain).encode,
    "msgpack": msgspec.msgpack.Encoder(enc_hook=_plain).encode,
}


def _encoder(encoding: Encoding) -> Callable[[Any], bytes]:
    if encoding not in ("json", "msgpack"):
        raise ValueError(f'`encoding` must be "json" or "msgpack", and is {encoding!r}')
    return ENCODERS[encoding]


def encode_layout(layout: Layout) -> bytes:
    """A layout as MessagePack. Raises `RequestError` for what that cannot carry."""
    try:
        return ENCODERS["msgpack"](layout)
    except _UNWRITABLE as error:
        check_types(layout, Layout, ErrorCode.INVALID_LAYOUT, "$.layout")
        raise RequestError(ErrorCode.INVALID_LAYOUT, f"cannot be encoded: {printable(str(error))}") from None


def encode_request(request: Request, encoding: Encoding = "json") -> bytes:
    """Write a request. Raises `RequestError` for what the encoding cannot carry."""
    encode = _encoder(encoding)
    if not isinstance(request, Request | dict):
        check_types(request, Request, ErrorCode.INVALID_REQUEST)
    try:
        message = encode(request)
        # JSON has no NaN or infinity, so msgspec writes null, which would read as "no limit" or "not given".
        if encoding == "json" and b":null" in message:
            decode_request(ENCODERS["msgpack"](request))
    except _UNWRITABLE as error:
        check_types(request, Request, ErrorCode.INVALID_REQUEST)
        raise RequestError(ErrorCode.INVALID_REQUEST, f"cannot be encoded: {printable(str(error))}") from None
    return message


def encode_result(result: Result, encoding: Encoding = "json") -> bytes:
    return _encoder(encoding)(result)
