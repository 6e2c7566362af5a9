"""Which items to move, from an export. `reading.read_history` and `study.studied` are the way in."""
