"""Users' files, read and written: settings, tables and floors. Readers return what they noticed as notes."""
