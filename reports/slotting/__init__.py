"""Slotting's moves, for people."""
