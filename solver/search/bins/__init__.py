"""The best bins for one cart, proven, from the stock that the other carts leave."""
