"""The numbers that steer relocation. Lengths are shares of the mean walk for an order, unless stated.

They were found by an evolution strategy, on generated waves and on one published one.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Tuning:
    warm: float = 0.145  # The first and last temperatures for moving an order,
    cool: float = 0.027
    warmth: float = 0.9  # which grow with its lines by this power.
    pull: float = 0.27  # The share of a stretch's length that its first step pays, at the start.
    pull_decay: float = 0.74  # Each further step in it pays so much of what the one before did.
    slack: float = 0.16  # By which the table of detours may misjudge a move.
    cells: int = 310  # The rows of that table.
    stiffness: float = 0.13  # The rise in a cart's price for each order of its load.
    most_price_fall: float = 1.7  # A cart's price falls no faster than if it had room for so many orders.
    settling_from: float = 0.72  # From this share of the time, overloads are driven out.


AT_GIVEN_BINS = Tuning()
WITH_A_CHOICE_OF_BINS = replace(
    AT_GIVEN_BINS,
    warm=0.068,
    cool=0.019,
    warmth=2.1,
    pull=0.2,
    pull_decay=0.78,
    slack=1.0,
    cells=700,
    stiffness=0.17,
    most_price_fall=50.0,
    settling_from=0.85,
)

PULL_FADING = 0.4  # The power by which the pull fades.
PRICE_PACE = 0.4  # A cart's price takes over so much of the stiffness in each sweep.
MOST_OVERLOAD = 1.55  # In orders. With more, carts swell and empty in turn.
WINDOW = 160  # An order is offered so many carts at most. It must not pass 256.
IMPROVEMENTS = 5  # Tried on a tour that has changed, in each sweep.
REROUTINGS, REROUTING_SHARE, SWEEPS_TO_REROUTE = 10, 0.006, 100
TOUR_ROOM = 2  # A tour may grow to so many times the longest at the start.

# Settling
SWEEPS_TO_SETTLE = 10  # With few sweeps in all, settling begins in time for so many.
QUENCH = 0.68  # The share of the heat that goes.
FIRST_OVERLOAD, OVERLOAD_GROWTH = 0.026, 12.0  # An overload's cost, and by how much its logarithm grows if any last.
URGENT_FROM, MOST_OVERLOAD_COST = 0.96, 1e7  # From then on it triples in each slice, until a state keeps its limits.
LAST_SWEEPS, LAST_OVERLOAD = 4, 100.0  # Past the time, if none has.

# Choosing bins
BINS_WARM, BINS_COOL = 1.45, 0.41  # Temperatures, as shares of the mean walk for a step.
LISTS_WARM, LISTS_COOL = 0.65, 0.12
REDRAWS_A_LINE = 0.13  # In each sweep.
RUN_GOES_ON = 0.78  # The chance that a redraw takes out one more step.
RIVAL_YIELDS = 0.45  # The chance that a line which holds a wanted bin is redrawn too.
OPTIONS_IN_AN_OFFER, OPTIONS_IN_A_REDRAW = 8, 32

# Due times
FIRST_WEIGHT = 0.02  # The seconds of picking that a second of lateness is worth, at first;
WARM_WEIGHT, COOL_WEIGHT = 0.1, 0.55  # and at most, at the start and the end. With more, orders herd from cart to cart.
BUFFER_RISE, BUFFER_FALL, MOST_BUFFER = 0.02, 0.02, 0.2  # As shares of a mean route's duration.
STIFFENING, MANY_LATE = 1.5, 0.12  # With this share late, early carts are in demand, and prices must move faster.
DELAY_MEMORY = 0.95  # The share of a cart's weight that is kept from slice to slice.
OWN_SHARE = 0.75  # A cart's weight goes so much by its own picker's late orders, and for the rest by all pickers'.
LATE_WHILE_WARM = 0.008  # The share of the orders that may be late at the start.
MARGIN = 0.002  # Walks are measured roughly, so they are planned so much longer.

# Effort
SWEEPS_AN_ORDER, REDRAWS_AN_OPTION = 300, 300  # More gain nothing.
WORK_AN_OFFER, WORK_A_REDRAW = 3, 30  # For `work_limit`: these take as long as so many exchanges.
PICKS_IN_A_SLICE, TEMPERATURE_STEPS = 20_000, 60
