"""From the warehouse's names and location codes to places on the floor."""
