"""The HTTP door to the queue. It keeps no state, and solves nothing."""
