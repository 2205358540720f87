"""From sheets to tables: which is which, and what their cells hold."""
