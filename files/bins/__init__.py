"""A table of bins."""
