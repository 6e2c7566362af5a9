"""The engines that order a list's picks, and the choice among them."""

from .binding import bind, price
from .choice import pricer_for, route, seconds_to_prove
from .faults import fault_warnings
from .frontier.covering import Covering, Demand, covering
from .pricing import Pricer
from .rules_of_thumb import RULES

__all__ = [
    "RULES",
    "Covering",
    "Demand",
    "Pricer",
    "bind",
    "covering",
    "fault_warnings",
    "price",
    "pricer_for",
    "route",
    "seconds_to_prove",
]
