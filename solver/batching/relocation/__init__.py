"""For many orders to a cart: each cart keeps its tour, and orders move to wherever they lengthen one least."""
