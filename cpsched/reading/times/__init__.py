"""Dates, times, and the tables that list or name slots."""
