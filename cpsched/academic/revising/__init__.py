"""A plan that changes: what is held, where else a talk could go, and moves by hand."""
