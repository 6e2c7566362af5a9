"""The messages of pickroute, and their encoding. See docs/messages.md."""

from .codec import decode_layout, decode_request, decode_result, encode_request, encode_result
from .errors import ErrorCode, RejectionCode, RequestError
from .layout import Aisle, Bays, Closure, CodedAisle, CodeRule, Junction, Layout, Location, Pace, Passage, Point
from .request import Arrivals, Cart, Order, Pick, Picker, PickList, Request, Stock
from .result import Batching, Failure, Late, Load, Notice, Rejection, Result, Route, Short, Take

__all__ = [
    "Aisle",
    "Arrivals",
    "Batching",
    "Bays",
    "Cart",
    "Closure",
    "CodeRule",
    "CodedAisle",
    "ErrorCode",
    "Failure",
    "Junction",
    "Late",
    "Layout",
    "Load",
    "Location",
    "Notice",
    "Order",
    "Pace",
    "Passage",
    "Pick",
    "PickList",
    "Picker",
    "Point",
    "Rejection",
    "RejectionCode",
    "Request",
    "RequestError",
    "Result",
    "Route",
    "Short",
    "Stock",
    "Take",
    "decode_layout",
    "decode_request",
    "decode_result",
    "encode_request",
    "encode_result",
]
