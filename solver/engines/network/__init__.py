"""Routes on any floor, from the shortest walks between the stops: exact for short lists, a search for long ones."""
