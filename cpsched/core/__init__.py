"""What everything else is built on: errors, limits, validation, results, and the type of a problem."""
