"""Planning while orders keep coming: which carts go now, and who waits for better ones."""
