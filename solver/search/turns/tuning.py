"""The numbers that steer this search. They were chosen on generated tight waves."""

from typing import NamedTuple


class Round(NamedTuple):
    """One cooling. The bins are chosen again after each."""

    hot: float  # The first and last temperatures, as shares of a mean route's duration.
    cold: float
    least_lateness: float  # The least that a second of one order's lateness costs, in seconds of picking.
    rush_waiting: float  # What a second of a rush cart's wait costs, likewise.
    rush_cart: float  # What a cart with a rush order costs, in mean routes.


# A free round roams through plans that are late. A firm one keeps close to those that meet the earlier aims.
FREE, FIRM = Round(0.15, 0.01, 0.02, 0.05, 0.3), Round(0.08, 0.005, 5.0, 0.6, 4.0)
ROUNDS = (FREE, FIRM, FREE, FIRM)
BINS_SHARE = 0.15  # Of a round's time.
SIMPLE_PLANS_FROM_ROUND = 1  # Counted from 0. Most waves are on time by then, and need none.
SIMPLE_BINS_SHARES = 0.35, 0.15  # Of a round's time, for the best two plans that are filled by due time.
CARE = 0.3  # For routing a round's plan.
LEAST_SECONDS_AN_ORDER = 1e-4  # A round with less time leaves it to the next.
MOVES_AN_ORDER = 12_500  # For a round, in the default time. More gain nothing, so a small wave returns early.
MOVES_A_SECOND, AMPLE_MOVES_AN_ORDER = 1.5e6, 6000  # With fewer, the heat is less, or the start would be lost for good.
WORK_A_MOVE = 4  # For `work_limit`: a move takes as long as so many exchanges.
MOVES_IN_A_SLICE, NANOSECONDS_IN_A_SLICE, LEAST_SLICES = 4000, 3_000_000, 60
SPARE_CARTS = 8

# What things cost, in seconds of picking
FIRST_LATENESS, MOST_LATENESS = 0.2, 20.0  # For a second of one order's.
RISE, FALL = 1.12, 0.85  # Of that price, after a slice with and without lateness.
UNASSIGNED = 2.0  # An order that fits no shift counts as late by so many mean routes.

# The kinds of move, as running shares. The rest swap two orders.
MOVE_CART, SWAP_CARTS, SPLIT_CART, JOIN_CARTS, MOVE_ORDER = 0.08, 0.16, 0.22, 0.25, 0.55
