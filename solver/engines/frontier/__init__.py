"""Exact routes on several blocks, between any start and end, and around closed stretches."""
