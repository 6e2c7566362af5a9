"""The engines that order a list's picks, and the choice among them."""

from .choice import pricer_for, route
from .pricing import Pricer, price

__all__ = ["Pricer", "price", "pricer_for", "route"]
