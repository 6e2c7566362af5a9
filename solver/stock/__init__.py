"""Lines without a place: which bins serve them."""
