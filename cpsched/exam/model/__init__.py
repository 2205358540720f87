"""CP-SAT: the formulation, what it is asked, bounds and explanations."""
