"""Schedules for people: the terminal, spreadsheets, web pages and calendars."""
