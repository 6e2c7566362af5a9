"""The HTML report: one file, with a map and a pick sheet for each route."""
