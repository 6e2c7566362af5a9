"""Choosing which orders share a cart."""
