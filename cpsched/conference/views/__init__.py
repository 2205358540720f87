"""A schedule for people: on a terminal, on a page and in a calendar."""
