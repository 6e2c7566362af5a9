"""Compiling the kernels ahead of the first request, and keeping their folder tidy."""
