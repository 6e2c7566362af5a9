"""Exact routes on one block with any mix of one-way and two-way aisles, by the flow of walks between them."""
