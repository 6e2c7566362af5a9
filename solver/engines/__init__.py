"""The engines that order a list's picks, and the choice among them."""
