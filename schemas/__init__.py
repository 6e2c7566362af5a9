"""The messages of pickroute, and their encoding. See docs/messages.md."""

from .codec import decode_layout, decode_request, decode_result, encode_request, encode_result
from .errors import ErrorCode, RejectionCode, RequestError
from .layout import Aisle, Bays, Closure, CodedAisle, CodeRule, Junction, Layout, Location, Pace, Passage, Point
from .request import Arrivals, Bin, Cart, Expected, Order, Pick, Picker, PickList, Request, Slotting, Stock
from .result import Batching, Failure, Late, Load, Move, Notice, Rejection, Result, Route, Short, SlottingEffect, Take

__all__ = [
    "Aisle",
    "Arrivals",
    "Batching",
    "Bays",
    "Bin",
    "Cart",
    "Closure",
    "CodeRule",
    "CodedAisle",
    "ErrorCode",
    "Expected",
    "Failure",
    "Junction",
    "Late",
    "Layout",
    "Load",
    "Location",
    "Move",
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
    "Slotting",
    "SlottingEffect",
    "Stock",
    "Take",
    "decode_layout",
    "decode_request",
    "decode_result",
    "encode_request",
    "encode_result",
]
