"""TV, conference and exam scheduling on OR-Tools CP-SAT."""

from cpsched import conference, exam, tv
from cpsched.api import check, inspect, read, read_solution, remember, solve, write
from cpsched.core.errors import InputError
from cpsched.core.result import Progress, Result, Verdict
from cpsched.reading.account import Account

__version__ = "0.1.0"

__all__ = [
    "Account",
    "InputError",
    "Progress",
    "Result",
    "Verdict",
    "check",
    "conference",
    "exam",
    "inspect",
    "read",
    "read_solution",
    "remember",
    "solve",
    "tv",
    "write",
]
