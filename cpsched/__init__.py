"""TV, conference and exam scheduling on OR-Tools CP-SAT."""

from cpsched import conference, exam, tv
from cpsched.api import check, read, read_solution, solve, write
from cpsched.core.errors import InputError
from cpsched.core.result import Progress, Result, Verdict

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Progress",
    "Result",
    "Verdict",
    "check",
    "conference",
    "exam",
    "read",
    "read_solution",
    "solve",
    "tv",
    "write",
]
