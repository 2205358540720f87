"""The annealing with overstays and invigilators. It compiles apart, so that no other input waits for it."""
