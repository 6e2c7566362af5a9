"""How long routes take, and who walks which when."""
