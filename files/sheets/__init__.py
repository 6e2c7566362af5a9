"""A table as a header and numbered rows of text, from and to any kind of file."""
