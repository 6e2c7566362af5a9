"""A replay, for people."""
