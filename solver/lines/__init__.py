"""A request's lines as arrays for the engines, and the engines' tours as routes."""
