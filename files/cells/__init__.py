"""What a table's cells say, whatever the kind of table."""
