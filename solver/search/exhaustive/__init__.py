"""For a few orders: every cart that could be walked is routed, and every plan of them is tried or ruled out."""
