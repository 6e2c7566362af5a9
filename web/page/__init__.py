"""`pickroute ui`: a page in the browser that runs the same commands as the terminal, on files in a temporary folder."""
