"""Dates and times as sites write them, and the clock on the site's wall."""
