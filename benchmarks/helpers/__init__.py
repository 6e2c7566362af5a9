"""What the measurements share or compare with. None of these is run by itself."""
