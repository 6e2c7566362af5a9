"""Order lines in spreadsheets: reading them, and writing them back in walking order."""
