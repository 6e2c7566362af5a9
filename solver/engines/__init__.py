"""The engines that order a list's picks, and the choice among them."""

from .binding import bind, price
from .choice import pricer_for, route
from .pricing import Pricer

__all__ = ["Pricer", "bind", "price", "pricer_for", "route"]
