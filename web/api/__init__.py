"""The HTTP API to the queue. It keeps no state, and solves nothing."""
