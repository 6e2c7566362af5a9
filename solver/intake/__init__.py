"""From a request to a problem: what can be planned, what cannot and why, and who gets the stock."""
