"""What the board works on: an input, its settings, and a plan with its history. It knows nothing of HTTP."""
