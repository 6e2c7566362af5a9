"""A layout from what a site has: a table of bins with coordinates, or a grid drawn in cells."""
