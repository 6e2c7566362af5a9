"""The numbers that steer relocation. Lengths are shares of the mean walk for an order."""

WARM, COOL = 0.085, 0.028  # Temperatures for moving an order,
BINS_WARM, BINS_COOL = 1.5, 0.35  # and for choosing bins, as shares of the mean walk for a step.
PULL, PULL_FADING = (
    0.25,
    0.4,
)  # The share of a stretch's length that its first step pays, and the power by which it fades.
PULL_DECAY = 0.8  # Each further step in it pays so much of what the one before did.
STIFFNESS, PRICE_PACE = 0.15, 0.35  # A cart's price takes over so much of the stiffness in each sweep.
SETTLING_FROM, QUENCH = 0.85, 0.7  # From this share of the time, overloads are driven out, and so much heat with them.
FIRST_OVERLOAD, OVERLOAD_GROWTH = 0.03, 13.0  # Their cost, and how fast its logarithm grows while there are any.
MOST_OVERLOAD, MOST_PRICE_FALL = 1.6, 1.5  # In orders.
URGENT_FROM, MOST_OVERLOAD_COST = 0.96, 1e7
LAST_SWEEPS, LAST_OVERLOAD = 4, 100.0
SIZE_DECAY, SIZE_HEAT, SIZE_BINS = 1.8, 1.0, 1.0
SLACK = 0.5  # By which the table of detours may misjudge a move.
CELLS = 600  # The rows of that table.
WINDOW = 256  # An order is offered so many carts at most.
IMPROVEMENTS = 5  # Tried on a tour that has changed, in each sweep.
REROUTINGS, REROUTING_SHARE, SWEEPS_TO_REROUTE = 10, 0.006, 100
TOUR_ROOM = 2  # A tour may grow to so many times the longest at the start.

# Choosing bins
REDRAWS_A_LINE = 0.11  # In each sweep.
RUN_GOES_ON, RUN_IN_LISTS_GOES_ON = 0.73, 0.75  # The chance that a redraw takes out one more step.
RIVAL_YIELDS = 0.5  # The chance that a line which holds a wanted bin is redrawn too.
OPTIONS_IN_AN_OFFER, OPTIONS_IN_A_REDRAW = 8, 32

# Due times
FIRST_WEIGHT = 0.02
DELAY_MEMORY = 0.9  # The share of a cart's weight that is kept from slice to slice.
MOVES_A_CART = 5  # For the schedule, after each slice.
LATE_WHILE_WARM = 0.01  # The share of the orders that may be late at the start.
MARGIN = 0.002  # Walks are measured roughly, so they are planned so much longer.

# Effort
SWEEPS_AN_ORDER, REDRAWS_AN_OPTION = 300, 150  # More gain nothing.
WORK_AN_OFFER, WORK_A_REDRAW = 3, 8  # For `work_limit`: these take as long as so many exchanges.
PICKS_IN_A_SLICE, TEMPERATURE_STEPS = 20_000, 200
WARMTH = 1.2
