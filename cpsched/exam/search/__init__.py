"""Compiled annealing that passes through clashes, each at a price that adapts."""
