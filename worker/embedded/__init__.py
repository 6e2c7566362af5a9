"""The embedded server, and the supervision of it and its worker."""
