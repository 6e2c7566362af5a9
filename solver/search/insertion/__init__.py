"""Tours that change a pick at a time, for searches that choose what a walk is to take in."""
