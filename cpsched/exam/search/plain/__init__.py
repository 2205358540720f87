"""The annealing kernel for instances that have no rule but clashes and barred slots. It compiles far sooner."""
