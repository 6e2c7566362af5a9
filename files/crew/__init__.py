"""A roster: who picks, and when."""
