"""A plan and its saving, for people."""
