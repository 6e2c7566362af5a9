"""For a tight wave: the carts and their turns are changed together, and every change is timed exactly."""
