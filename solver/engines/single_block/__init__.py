"""Exact routes on one block: the programs of Dunn et al. and of Ratliff and Rosenthal."""
