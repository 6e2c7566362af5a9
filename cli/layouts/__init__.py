"""Layouts as people describe them and see them."""
