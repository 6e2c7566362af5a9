"""What a routing command was asked to do, and the ways to get it answered."""
