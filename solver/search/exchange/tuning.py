"""The numbers that steer the exchanges. They were chosen on generated waves, and on some of the published sets."""

import numpy as np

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

# Prices
EXACT_PRICE_WORTH = 4  # An exact price may take so many times as long as one by insertion,
EXACT_PRICES_A_PAIR = 40  # or any time that still allows so many for each pair of orders.

# Due times wall the search in, so a small wave that has time left starts again, from so many times the heat.
RESTARTS, REHEATING = 9, (3, 8, 20)
RUSH_PRICE, RUSH_PRICE_AT_FULL_HOLD = 100, 1e6  # For a rush cart more than are needed, in mean carts.
