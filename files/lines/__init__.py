"""A table of order lines."""
