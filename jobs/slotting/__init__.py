"""Which items to move, from an export. `reading.read_history` and `study.study` are the way in."""
