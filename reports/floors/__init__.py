"""Drawings of a floor."""
