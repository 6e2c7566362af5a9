"""Past days, played again from the times at which their orders came in. `job.replay` is the way in."""
