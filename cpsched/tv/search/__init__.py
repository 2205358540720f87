"""The compiled sweep, and the bounds and heuristics that are built on it."""
