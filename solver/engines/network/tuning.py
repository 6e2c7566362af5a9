"""The numbers that steer this engine. They were chosen on generated fishbone and one-way floors."""

# Proofs
ALWAYS_PROVEN = 11  # Spots. Up to here, the proof is quicker than a search.
PROVING_SHARE = 0.6  # Of the time limit. Past it, the longer lists are searched instead,
LEAST_PROVING_SECONDS = 0.04  # but this much is always allowed.
SECONDS_A_PROOF_STEP = 1e-9

# The search
NEIGHBOURS = 24  # The nearest nodes to which a move may link one.
KICK_REACH = 50  # The longest run of nodes that a kick moves.
KICK_KEEPS_DIRECTION = 0.8  # The chance that such a run is not turned round.
TEMPERATURE = 0.15  # A kick may lengthen the tour by about this many average legs, and still be kept.
KICKS_PER_SPOT = 200  # In the default time; more time buys more.
SLICE_SECONDS = 0.01  # Between two looks at the clock.

# Several times what these take on a small cloud machine, so that the work ends well within its time.
SECONDS_A_KICK = 2e-5
SECONDS_A_KICK_AND_SPOT = 4e-7
SECONDS_TO_INSERT_A_PAIR = 2e-7
