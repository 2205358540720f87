"""From bytes to text, tables and times, with an account of what was read. Nothing here knows a problem."""
