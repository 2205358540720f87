"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from cpsched.cli.help import HeadedOption, Heading
from cpsched.opening import Opening
from cpsched.settings.declared import GROUPS, Kind, Setting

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


def _declared(setting: Setting) -> Declaration:
    """It reaches the command as None unless it is given. A flag has an opposite, which overrules a remembered one."""
    if setting.kind == Kind.FLAG:
        opposite = "--" + setting.flag[5:] if setting.flag.startswith("--no-") else "--no-" + setting.flag[2:]
        return _flag(f"{setting.flag}/{opposite}", setting.text)
    if setting.kind == Kind.TEXTS:
        text = f"{setting.text} Repeatable."
        return _option(setting.flag, setting.placeholder, text, multiple=True, callback=lambda _c, _p, got: got or None)
    kinds = {Kind.NUMBER: int, Kind.FILE: PATH, Kind.TEXT: click.Choice(setting.choices) if setting.choices else str}
    return _option(setting.flag, setting.placeholder, setting.text, kinds[setting.kind])


_REMEMBERING = Heading("Remembering")
settings = _under(
    _REMEMBERING,
    _option("--settings", "FILE", "Use these remembered options, or this venue's settings (TOML).", PATH),
)
rules = _together(*(_under(Heading(g.title, g.example), *map(_declared, g.settings)) for g in GROUPS))
of_conference = _together(
    settings, *(_under(Heading(g.title), *map(_declared, g.settings)) for g in GROUPS if g.title not in ("TV", "Exams"))
)
_REMEMBER = "Save the options below beside the input, for every later command. --no-FLAG overrules a remembered flag."
reading = _together(
    _under(_REMEMBERING, _flag("--remember", _REMEMBER)),
    settings,
    rules,
)


def opening(path: Path, given: dict[str, Any]) -> Opening:
    """`given` are the options of `reading`."""
    return Opening(path, given | {"remember": None}, remember=bool(given["remember"]))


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
        click.option("--public", is_flag=True, help="Leave attendees and students out of the output."),
    )


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
quiet = click.option("-q", "--quiet", is_flag=True, help="Show warnings only.")
