"""All that is served over HTTP: the API and the page."""
