"""Everything that deals with Redis: keys, scripts, connecting and the results stream."""
