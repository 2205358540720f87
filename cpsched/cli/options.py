"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from cpsched.problems import PROBLEMS

Decorator = Callable[[Any], Any]

PATH = click.Path(path_type=Path, readable=False)
POSITIVE = click.FloatRange(0, min_open=True)


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _flag(name: str, text: str) -> Decorator:
    return click.option(name, is_flag=True, default=None, help=text)


def _number(name: str, metavar: str, text: str) -> Decorator:
    return click.option(name, type=int, metavar=metavar, help=text)


# Every one of these reaches the command as None unless it is given.
reading = _together(
    click.option("--problem", type=click.Choice(list(PROBLEMS)), help="Instead of recognising it from the file."),
    click.option("--encoding", metavar="NAME", help="The code page of files that are not Unicode, such as cp1250."),
    click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="How to read a date such as 03/04/2027."),
    click.option("--settings", type=PATH, metavar="FILE", help="TV: the venue's settings for an XMLTV guide (TOML)."),
    click.option("--date", metavar="YYYY-MM-DD", help="TV: the day to schedule."),
    _flag("--partial", "TV: programmes may be joined late or left early."),
    _number("--genre-penalty", "P", "TV: genre runs may exceed the limit, at this cost."),
    _number("--min-length", "MINUTES", "TV: show at least this much."),
    click.option(
        "--require",
        multiple=True,
        metavar="ID",
        callback=lambda _c, _p, ids: ids or None,
        help="TV: show this programme (ID, CHANNEL:ID or title). Repeatable.",
    ),
    _flag("--lexicographic", "TV: best score, then fewest switches, then most minutes."),
    _number("--epsilon", "E", "TV: the score that --lexicographic may give up."),
    _flag("--allow-unscheduled", "Conference: leave out sessions that do not fit, as few as possible."),
    _number("--break-after", "K", "Conference: nobody is busy for more than K slots in a row."),
    _number("--slots", "N", "Exams: the number of slots."),
    click.option("--slot-table", type=PATH, metavar="FILE", help="Exams: a table of slots (start, end, seats)."),
    click.option("--exam-table", type=PATH, metavar="FILE", help="Exams: a table of allowed and fixed slots."),
    _number("--seats", "N", "Exams: the seats in each slot."),
    _number("--max-per-day", "N", "Exams: the most exams a day for each student."),
    _number("--slots-per-day", "N", "Exams: the slots in a day, where no table gives dates."),
)

solving = _together(
    click.option("-t", "--time-limit", type=POSITIVE, metavar="SECONDS", help="Wall time allowed.  [default: 60]"),
    click.option(
        "--work-limit",
        type=POSITIVE,
        metavar="UNITS",
        help="Instead of a time limit; a unit is about a second. With --workers 1, runs repeat exactly.",
    ),
    click.option("--seed", type=int, default=0, show_default=True, help="For the random numbers."),
    click.option(
        "--method",
        type=click.Choice(["auto", "cpsat", "relaxed"]),
        default="auto",
        show_default=True,
        help="cpsat is the CP-SAT model alone; relaxed is TV's RILP.",
    ),
    click.option("-q", "--quiet", is_flag=True, help="Show no progress."),
)

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
