"""A run, its supervisor, the CP-SAT runner, and compiling. Nothing here knows a problem."""
