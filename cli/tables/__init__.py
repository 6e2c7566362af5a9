"""Order lines in spreadsheets, read as requests."""
