"""All that knows Redis: keys, scripts, connecting and the results stream."""
