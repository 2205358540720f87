"""TV, conference and exam scheduling on OR-Tools CP-SAT."""

from cpsched import academic, conference, exam, tv
from cpsched.api import check, diff, inspect, read, read_solution, remember, solve, why, write, write_diff
from cpsched.core.advice import Advice, Place
from cpsched.core.changes import Change, Diff, Notice
from cpsched.core.errors import InputError
from cpsched.core.result import Progress, Result, Verdict
from cpsched.reading.account import Account

__version__ = "0.1.0"

__all__ = [
    "Account",
    "Advice",
    "Change",
    "Diff",
    "InputError",
    "Notice",
    "Place",
    "Progress",
    "Result",
    "Verdict",
    "academic",
    "check",
    "conference",
    "diff",
    "exam",
    "inspect",
    "read",
    "read_solution",
    "remember",
    "solve",
    "tv",
    "why",
    "write",
    "write_diff",
]
