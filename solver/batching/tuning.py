"""The numbers that steer batching. They were chosen on generated waves, and on some of the published sets."""

import numpy as np

# Sharing out the time limit
ROUTING_SHARE = 0.08  # For each of the two sets of carts, where routes need a search.
KICKS_PER_PICK = 30  # The most that such a search gets.
PROVING_SHARE = 0.25  # Where proving the carts' routes would take more, they are searched.
PROVING_SHARE_WITH_RANKS = 0.1
FINAL_ROUTING_RESERVE = 1.1  # Kept back for the chosen carts, as a multiple of what the first carts took to route.
LEAST_TO_SEARCH = 0.8  # With less time left than this multiple of the same, the first carts are the answer.

# Exhaustive search
EXHAUSTIVE_SHARE = 0.5
EXHAUSTIVE_ORDERS = 14
EXHAUSTIVE_PICKS = 2_000_000  # Over all the carts that fit.
EXHAUSTIVE_KICKS_PER_CART = 100
FORECAST_AFTER_CARTS = 100  # It is given up on a forecast only after so many carts,
FORECAST_BELOW_SHARE = 0.7  # or once less than this share of its time is left.

# Exchanges
HOT, COLD, FROZEN = 0.012, 0.0065, 0.0013  # Temperatures, as shares of the mean length of a cart's walk,
FEW_ORDERS, MANY_ORDERS = 3, 8  # scaled as if a cart held neither fewer nor more orders than this.
AMPLE_MOVES_PER_ORDER = 150_000  # With fewer the temperature is lowered, or the good start would be lost for good.
MOVES_PER_PAIR = 10_000  # Of orders. More gain nothing, so a small wave returns early.
MOVES_A_SECOND = 1e7
NANOSECONDS_A_MOVE = 40  # Beside the prices.
SLICE_NANOSECONDS = 2_000_000  # Between two looks at the clock.
TEMPERATURE_STEPS = 200
SECONDS_TO_START_AN_ORDER = 5e-6
ANNEALING_SHARE, ANNEALING_SHARE_BEFORE_RECOMBINING = 0.95, 0.65
FINAL_MOVES_DIVISOR = 20  # One move in so many is left for the last descent, from COLD to FROZEN.
STARTING_SHARE = 0.1  # Where pricing all carts once would take more of the time, there is no search.
MOST_SECONDS_A_PRICE = 0.02  # Nor where one price takes longer.
NEAREST_REACH = 32  # The least distance in an ordering within which a partner is sought.
# How many orders each of two carts gives up, in the proportions in which that is tried.
EXCHANGES = np.array([(1, 0)] * 3 + [(1, 1)] * 8 + [(2, 1)] * 3 + [(2, 2), (3, 1)])

# Overloading a cart for a while
MOST_OVERLOAD = 0.28  # Of a mean order.
FEASIBLE_SHARE = 0.35  # The penalty moves so that no cart is overloaded for about this share of the time,
PENALTY_PACE = 0.005  # by about this share for each move and order.

# Recombining by set partitioning. Past these sizes, HiGHS gains less in its time than the annealing does.
RECOMBINING_ORDERS, RECOMBINING_ORDERS_A_CART = 300, 3.7
RECOMBINING_LEAST_TIME_LIMIT, RECOMBINING_LEAST_SECONDS = 0.5, 0.02
RECOMBINING_SHARE = 0.6  # Of the time that the annealing leaves.
POOLED_CARTS = 10_000
POOL_WIDTH = 8  # Carts with more orders are not pooled.
MODEL_CARTS, MODEL_NODES = 1000, 50

# The choice of search. Relocation takes over where the exchanges would get fewer prices than this for each order,
PRICES_A_SMALL_ORDER, PRICES_A_LARGE_ORDER, SMALL_ORDER_PICKS = 25_000, 3500, 4
RELOCATING_ORDERS, RELOCATING_ORDERS_A_CART = 50, 3.5  # where there are so many orders, and so many to a cart,
RELOCATING_UNEVEN_SMALL_ORDERS, RELOCATING_UNEVEN_LARGE_ORDERS = 4.5, 7.5  # or so many if their loads differ,
RELOCATING_PICKS_A_CART = 2000  # and where a cart has no more picks than this.
EXACT_PRICE_WORTH = 4  # An exact price may take so many times as long as one by insertion,
EXACT_PRICES_A_PAIR = 40  # or any time that still allows so many for each pair of orders.
GROUP_CARTS, GROUP_ORDERS = 250, 4000  # A larger wave is searched in groups of like carts.
LEAST_GROUP_CARTS, LEAST_GROUP_SECONDS = 3, 0.005
MOST_STOPS, LEAST_STOPS = 1500, 300  # Past these, picks that lie close together share a stop.
LEGS_SHARE, MOST_LEGS_SHARE = 0.05, 0.4  # Of the time, for the walks between the stops: the aim, and the limit.

# Relocation. Lengths are shares of the mean walk for an order.
WARM, COOL = 0.22, 0.03
PULL, PULL_FADING = (
    0.25,
    0.4,
)  # The share of a stretch's length that its first order pays, and the power by which it fades.
PULL_DECAY = 0.6  # Each further order pays so much of what the one before did.
STIFFNESS, PRICE_PACE = 0.15, 0.15  # A cart's price takes over so much of the stiffness in each sweep.
SETTLING_FROM, QUENCH = 0.85, 0.7  # From this share of the time, overloads are driven out, and so much heat with them.
FIRST_OVERLOAD, OVERLOAD_GROWTH = 0.03, 90  # Their cost, and how fast its logarithm grows while there are any.
SLACK = 0.1
CELLS = 256
IMPROVEMENTS = 5  # Tried on a tour that has changed, in each sweep.
REROUTINGS, REROUTING_SHARE, SWEEPS_TO_REROUTE = 10, 0.006, 30
TOUR_ROOM = 2  # A tour may grow to so many times the longest at the start.
SWEEPS_AN_ORDER = 300  # More gain nothing.
MOVES_AN_OFFER = 3  # For `work_limit`: an offer takes as long as so many exchanges.
PICKS_IN_A_SLICE = 20_000
NOISE_VALUES = 4096

# Due times. A weight is the seconds of picking that one second of lateness is worth.
LEAST_LATENESS_WEIGHT, MOST_LATENESS_WEIGHT = 1e-4, 5.0
RESTARTS, REHEATING = 9, (3, 8, 20)
LATENESS_RISE, LATENESS_FALL = 1.15, 0.9  # After each slice, with and without lateness.
SCHEDULING_MOVES_A_CART, SCHEDULING_SECONDS = 40, 1e-3  # After each slice.
FINAL_SCHEDULING_SHARE, PLANNING_SHARE = (
    0.04,
    0.3,
)  # Of the time: for the chosen carts, and for a proof on a small wave.
LENGTH_MARGIN = 1.002  # Relocation measures roughly, so it plans with walks that are so much longer.

# Stock
BIN_CHOOSING_SHARE = 0.4

# Splitting an order
SPLITTING_SHARE = 0.15
SPLITTING_LINES, SPLITTING_STEPS = 2000, 30_000  # For the search for fewer parts.
SPLITTING_EVERY_WAY, SPLITTING_WAYS = 8, 130  # With so few lines all ways are tried, up to so many.
