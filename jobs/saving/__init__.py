"""Our routes against the ways in which a site picks today."""
