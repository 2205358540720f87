"""A plan that is changed: what is held in place, what has changed, and where else a thing could go."""
