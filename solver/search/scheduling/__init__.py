"""Who walks which cart, and when."""
