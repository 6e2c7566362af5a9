"""The numbers in the rules for a running day. They were chosen on generated days, with and without surges."""

OVERRUN = 1.25  # A route may take so many times as long as planned.
BETWEEN_CALLS = 60.0  # The caller asks so often while a picker waits.
LONGEST_HOLD = 15 * BETWEEN_CALLS

# The cautious problem
LEAST_ROUTES_AHEAD = 1.5  # An order has the time of so many routes, whatever is still to come.
ROUTES_IN_THE_END_GAME = 2  # With time for fewer after the last order has come, every due time counts to the end.

# What orders cost
LINES_POWER = 0.35  # An order's usual walk goes by the walk that it needs alone, and by this power of its lines.
FILLING_POWER = 0.45  # A cart's walk grows by this power of its orders.
GATHERED_CARTS, GATHERING_POWER = 25, 0.19  # An order's walk shrinks by this power of the orders that it can meet.
LAST_CART = 0.5  # A group's last cart is only partly full, which wastes this share of a full cart's walk and set-up.

# Who waits
# Each picker keeps so many routes' time free, since routes pack a deadline badly and carts mix due times.
RESERVE = 2.0
AMPLE_CARTS = 60  # With orders for so many carts open, waiting gains next to nothing.
LEAST_COMPANY = 0.3  # A cart does not wait for fewer orders than this.
GOOD, LEAST_CARTS_TO_JUDGE = 0.04, 10  # A good cart walks at most this share more than its orders would if they waited.
