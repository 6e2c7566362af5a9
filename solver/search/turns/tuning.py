"""The numbers that steer this search. They were chosen on generated tight waves."""

from typing import NamedTuple


class Round(NamedTuple):
    """One cooling, from the best plan so far. The bins are chosen again after each."""

    hot: float  # The first and last temperatures, as shares of a mean route's duration.
    cold: float
    least_lateness: float  # The least that a second of one order's lateness costs, in seconds of picking.


# A free round roams through plans that are late. A firm one keeps close to those that are on time.
FREE, FIRM = Round(0.15, 0.01, 0.02), Round(0.08, 0.005, 5.0)
ROUNDS = (FREE, FIRM, FREE, FIRM)
BINS_SHARE = 0.15  # Of a round's time.
SIMPLE_BINS_SHARES = 0.35, 0.15  # Likewise, for the best two plans that are filled by due time.
CARE = 0.3  # For routing a round's plan.
LEAST_SECONDS_AN_ORDER = 1e-4  # A round with less time leaves it to the next.
MOVES_AN_ORDER = 12_500  # For a round, in the default time. More gain nothing, so a small wave returns early.
WORK_A_MOVE = 4  # For `work_limit`: a move takes as long as so many exchanges.
MOVES_IN_A_SLICE, NANOSECONDS_IN_A_SLICE, LEAST_SLICES = 4000, 3_000_000, 60
SPARE_CARTS = 8

# What things cost, in seconds of picking
FIRST_LATENESS, MOST_LATENESS = 0.2, 20.0  # For a second of one order's.
RISE, FALL = 1.12, 0.85  # Of that price, after a slice with and without lateness.
RUSH_CART = 0.3  # In mean routes.
RUSH_WAITING = 0.05  # For a second.
UNASSIGNED = 2.0  # An order that fits no shift counts as late by so many mean routes.

# The kinds of move, as running shares. The rest swap two orders.
MOVE_CART, SWAP_CARTS, SPLIT_CART, JOIN_CARTS, MOVE_ORDER = 0.08, 0.16, 0.22, 0.25, 0.55
