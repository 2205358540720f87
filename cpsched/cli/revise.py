"""`cpsched why` and `cpsched diff`."""

import json
from pathlib import Path
from typing import Any

import click

from cpsched import api, problems
from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.core.changes import Diff
from cpsched.core.files import require_writable
from cpsched.report import terminal
from cpsched.report.advice import show_advice
from cpsched.report.changes import in_words, require_spreadsheet

_input = click.argument("path", metavar="INPUT", type=options.PATH)


@click.command(cls=Command)
@_input
@click.argument("plan", type=options.PATH)
@click.argument("thing", metavar="NAME")
@click.option("--all", "show_all", is_flag=True, help="List every place, and not only the best.")
@options.as_json
@options.quiet
@options.reading
def why(path: Path, plan: Path, thing: str, show_all: bool, as_json: bool, quiet: bool, **given: Any) -> None:
    """Say why a session, an exam or a programme is where it is, and where else it could go."""
    with terminal.messages(quiet):
        opening = options.opening(path, given)
        instance = opening.read()
        advice = api.why(instance, opening.read_plan(instance, plan), thing)
    problem = problems.of_instance(instance)
    if as_json:
        click.echo(json.dumps({"problem": problem.name} | advice.as_dict()))
    else:
        show_advice(advice, problem.revising.figures, show_all)


@click.command(cls=Command)
@_input
@click.argument("old", type=options.PATH)
@click.argument("new", type=options.PATH)
@click.option("-o", "--output", type=options.PATH, metavar="FILE", help="Write the changes as .xlsx, .csv or .tsv.")
@click.option("--public", is_flag=True, help="Leave out whom to tell.")
@options.as_json
@options.quiet
@options.reading
def diff(
    path: Path, old: Path, new: Path, output: Path | None, public: bool, as_json: bool, quiet: bool, **given: Any
) -> None:
    """List what was added, removed and moved from one plan to another, and whom to tell."""
    with terminal.messages(quiet):
        opening = options.opening(path, given)
        instance = opening.read()
        if output:
            require_spreadsheet(output)
            require_writable(output, [*opening.source.opened, old, new])
        found = api.diff(instance, opening.read_plan(instance, old), opening.read_plan(instance, new))
        if output:
            api.write_diff(found, output, public=public)
    changes = (Diff(found.changes) if public else found).as_dict()
    if as_json:
        click.echo(json.dumps({"problem": problems.of_instance(instance).name} | changes))
    else:
        terminal.lines(in_words(changes)[: -1 if public else None])
