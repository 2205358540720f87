"""CP-SAT: the formulation, its relaxation for bounds, and explanations."""
