"""For few orders to a cart: carts exchange orders, at prices that are found anew for each cart."""
