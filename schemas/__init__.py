"""The messages of pickroute, and their encoding. See docs/messages.md."""

from .codec import decode_layout, decode_request, decode_result, encode_request, encode_result
from .errors import ErrorCode, RejectionCode, RequestError
from .layout import Aisle, Bays, Closure, CodedAisle, CodeRule, Junction, Layout, Location, Passage, Point
from .request import Cart, Order, Pick, PickList, Request
from .result import Batching, Failure, Load, Notice, Rejection, Result, Route

__all__ = [
    "Aisle",
    "Batching",
    "Bays",
    "Cart",
    "Closure",
    "CodeRule",
    "CodedAisle",
    "ErrorCode",
    "Failure",
    "Junction",
    "Layout",
    "Load",
    "Location",
    "Notice",
    "Order",
    "Passage",
    "Pick",
    "PickList",
    "Point",
    "Rejection",
    "RejectionCode",
    "Request",
    "RequestError",
    "Result",
    "Route",
    "decode_layout",
    "decode_request",
    "decode_result",
    "encode_request",
    "encode_result",
]
