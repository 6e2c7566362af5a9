"""A file and its settings as requests, and what becomes of their results."""
