"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from cpsched.cli.help import HeadedOption, Heading
from cpsched.problems import PROBLEMS

Decorator = Callable[[Any], Any]
Declaration = tuple[tuple[str, ...], dict[str, Any]]

PATH = click.Path(path_type=Path, readable=False)
POSITIVE = click.FloatRange(0, min_open=True)


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _under(heading: Heading, *options: Declaration) -> Decorator:
    return _together(*(click.option(*names, cls=HeadedOption, heading=heading, **more) for names, more in options))


def _option(names: str, metavar: str | None, text: str, kind: Any = str, **more: Any) -> Declaration:
    return tuple(names.split()), {"metavar": metavar, "help": text, "type": kind, **more}


def _flag(name: str, text: str) -> Declaration:
    return (name,), {"is_flag": True, "default": None, "help": text}


def _repeated(name: str, metavar: str, text: str) -> Declaration:
    return _option(name, metavar, f"{text} Repeatable.", multiple=True, callback=lambda _c, _p, given: given or None)


# Every one of these reaches the command as None unless it is given.
reading = _together(
    _under(
        Heading("Reading", "export.xlsx --table enrolments=Liste --column student=Matrikel --column exam=Fach"),
        _repeated("--column", "ROLE=HEADER", "Say what a column is; FIRST+LAST makes one name of two."),
        _repeated("--table", "ROLE=NAME", "Say what a sheet or file is. For either, the role `ignore` leaves it out."),
        _option("--problem", None, "Instead of recognising it from the file.", click.Choice(list(PROBLEMS))),
        _option("--encoding", "NAME", "The code page of files that are not Unicode, such as cp1250."),
        _option("--date-order", None, "How to read a date such as 03/04/2027.", click.Choice(["dmy", "mdy"])),
    ),
    _under(
        Heading("TV", "guide.xml --settings venue.toml --partial"),
        _option("--settings", "FILE", "The venue's settings for an XMLTV guide (TOML).", PATH),
        _option("--date", "YYYY-MM-DD", "The day to schedule."),
        _option("--screens", "N", "The number of screens.", int),
        _flag("--by-the-hour", "A programme earns its score for each hour shown."),
        _flag("--partial", "Programmes may be joined late or left early."),
        _option("--genre-penalty", "P", "Genre runs may exceed the limit, at this cost.", int),
        _option("--min-length", "MINUTES", "Show at least this much.", int),
        _repeated("--require", "ID", "Show this programme (ID, CHANNEL:ID or title)."),
        _flag("--lexicographic", "Best score, then fewest switches, then most minutes."),
        _option("--epsilon", "E", "The score that --lexicographic may give up.", int),
    ),
    _under(
        Heading("Conference", "weekend.xlsx --break-after 3"),
        _flag("--allow-unscheduled", "Leave out sessions that do not fit, as few as possible."),
        _option("--break-after", "K", "Nobody is busy for more than K slots in a row.", int),
        _option("--changeover", "MINUTES", "Time between two sessions in a room, or of a speaker.", int),
        _option("--slot-minutes", "MINUTES", "Cut each day's hours into slots of this length.", int),
        _repeated("--weight", "FIGURE=N", "A weight in the second goal, such as track_overlap=50."),
        _option("--name", "TEXT", "The event's name, for pages and calendars."),
    ),
    _under(
        Heading("Exams", "enrolments.csv --slots 18 --slots-per-day 2 --max-per-day 1"),
        _option("--slots", "N", "The number of slots.", int),
        _option("--slot-table", "FILE", "A table of slots (start, end, seats).", PATH),
        _option("--exam-table", "FILE", "A table of exams, with their lengths and rules.", PATH),
        _option("--room-table", "FILE", "A table of rooms (room, capacity).", PATH),
        _option("--seats", "N", "The seats in each slot.", int),
        _option("--max-per-day", "N", "The most exams a day for each student.", int),
        _option("--slots-per-day", "N", "The slots in a day, where no table gives dates.", int),
        _repeated("--max-in-days", "K/D", "At most K exams for each student in any D days."),
        _option(
            "--spread",
            None,
            "Price two exams by the slots, or the days, between them.",
            click.Choice(["slots", "days"]),
        ),
        _option("--day-costs", "A,B,...", "For --spread days: on one day, a day apart, and so on.  [default: 16,4,1]"),
        _option("--large-early", "N,LAST,COST", "Each of the N largest exams costs COST in the LAST slots."),
        _flag("--no-splits", "Keep every exam in one room."),
        _flag("--allow-clashes", "Give a draft in which the fewest students have a clash."),
    ),
)

SOLVING = ("time_limit", "work_limit", "seed", "method", "workers", "prove", "gap_rel", "gap_abs")


def solving(workers: str) -> Decorator:
    """The options named in SOLVING. `workers` is the help for that one."""
    methods, gap = click.Choice(["auto", "cpsat", "relaxed"]), click.FloatRange(0)
    return _under(
        Heading("Solving"),
        _option(
            "-t --time-limit --timelimit time_limit",
            "SECONDS",
            "Wall time to use.  [default: 60, or less once the searches agree]",
            POSITIVE,
        ),
        _option(
            "--work-limit",
            "UNITS",
            "Instead of a time limit; a unit is about a second. With --workers 1, runs repeat exactly.",
            POSITIVE,
        ),
        _option("--workers --threads workers", "N", workers, int),
        _option("--seed", "N", "For the random numbers.  [default: 0]", int),
        _option("--method", None, "cpsat is the CP-SAT model alone; relaxed is TV's RILP.  [default: auto]", methods),
        _flag("--prove", "Spend the time on the bound, and not on the schedule."),
        _option("--gap-rel", "SHARE", "Stop once the gap to the bound is at most this, such as 0.05.", gap),
        _option("--gap-abs", "POINTS", "Stop once the objective is within this of the bound.", gap),
    )


def take_solving(given: dict[str, Any]) -> dict[str, Any]:
    """Take the solving options that are set out of a command's arguments."""
    return {name: value for name in SOLVING if (value := given.pop(name)) is not None}


def output(required: bool) -> Decorator:
    formats = "Where to write the schedule: .json, .sol, .sln, .xml (frab), .csv, .tsv, .xlsx, .html or .ics."
    return _together(
        click.option("-o", "--output", type=PATH, required=required, metavar="FILE", help=formats),
        click.option("--timezone", metavar="ZONE", help="For a calendar, where the input's times have none."),
        click.option("--public", is_flag=True, help="Leave attendees and students out of the output."),
    )


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
quiet = click.option("-q", "--quiet", is_flag=True, help="Show warnings only.")
