"""The commands and their flags, a module for each group."""
