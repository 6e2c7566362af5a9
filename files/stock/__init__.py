"""A table of what each bin holds."""
