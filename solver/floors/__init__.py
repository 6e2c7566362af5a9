"""A layout made ready for routing: its geometry, closures and shortest walks."""
