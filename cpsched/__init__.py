"""TV, conference and exam scheduling on OR-Tools CP-SAT."""

from cpsched import conference, exam, tv
from cpsched.api import check, diff, inspect, read, read_solution, remember, solve, write, write_diff
from cpsched.core.changes import Change, Diff, Notice
from cpsched.core.errors import InputError
from cpsched.core.result import Progress, Result, Verdict
from cpsched.reading.account import Account

__version__ = "0.1.0"

__all__ = [
    "Account",
    "Change",
    "Diff",
    "InputError",
    "Notice",
    "Progress",
    "Result",
    "Verdict",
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
    "write",
    "write_diff",
]
