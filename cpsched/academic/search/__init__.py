"""Simulated annealing in compiled kernels, which moves whole sessions and single talks."""
