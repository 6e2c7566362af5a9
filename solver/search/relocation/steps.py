"""What a move keeps count of as a step leaves or joins a cart: the stock, and the cart's steps in each stretch."""

from typing import Any

from ...jit import Ints, inlined
from ...rng import RandomState, below
from ..insertion.legs import Shorts
from .state import MOST_COUNTED, Singles


@inlined
def available(left: Ints, option: Any) -> int:
    return min(left[option.bin], left[option.lot], left[option.quota])


@inlined
def draw(left: Ints, option: Any, amount: int) -> None:
    """Draw an amount from the stock, or give it back if it is negative."""
    left[option.bin] -= amount
    left[option.lot] -= amount
    left[option.quota] -= amount


@inlined
def pull_of(stretch_length: Singles, pull: Singles, steps_in: Shorts, stretch: int) -> float:
    """Return the length for which one more step in a stretch is charged, before the weight of the moment."""
    return stretch_length[stretch] * pull[min(steps_in[stretch], MOST_COUNTED)]


@inlined
def some_options(rng: RandomState, line: Any, most: int) -> tuple[int, int]:
    """Return a range of at most so many of a line's options; an empty one if it has no choice."""
    spare = line.end_option - line.first_option - most
    first = line.first_option + (min(max(below(rng, spare + most) - most // 2, 0), spare) if spare > 0 else 0)
    return first, min(first + most, line.end_option) if line.has_choice else first
