"""The joint search: each cart keeps its tour, and orders and lines move to the carts and bins where they add least."""
