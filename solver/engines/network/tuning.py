"""The numbers that steer this engine. They were chosen on generated fishbone and one-way floors."""

# The search
NEIGHBOURS = 11  # The nearest nodes to which a move may link one.
KICK_REACH = 25  # The longest run of nodes that a kick moves.
KICK_KEEPS_DIRECTION = 0.8  # The chance that such a run is not turned round.
TEMPERATURE = 0.1  # A kick may lengthen the tour by about this many average legs, and still be kept.
KICKS_PER_STOP = 200  # In the default time; more time buys more.
MATRIX_SHARE = 0.6  # Of the time. Where the true walks between the stops would take more, straight lines stand in.

# Costs on a small cloud machine. The search counts its work in steps, and learns from the clock how long one takes.
SECONDS_A_STEP = 5e-9
STEPS_IN_A_SLICE = 2_000_000
STEPS_A_VISIT = 14
STEPS_A_CELL_BY_FORMULA = 4
SECONDS_A_PICK = 6e-7  # To find the stops, and to measure and write the tour.
SECONDS_A_SUBSET_AND_STOP = 2.5e-9
