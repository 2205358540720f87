"""`cpsched check` and `cpsched report`."""

import json
import sys
from pathlib import Path
from typing import Any

import click
from attrs import evolve

from cpsched import api, problems
from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.core.files import require_writable
from cpsched.core.result import Verdict
from cpsched.report import terminal

_instance = click.argument("path", metavar="INSTANCE", type=options.PATH)
_solution = click.argument("plan", metavar="SOLUTION", type=options.PATH)


def _load(path: Path, plan: Path, quiet: bool, **given: Any) -> tuple[Any, Any, list[Path]]:
    with terminal.messages(quiet):
        opening = options.opening(path, given)
        instance = opening.read()
        return instance, opening.read_plan(instance, plan), [*opening.source.opened, plan]


def _judged(instance: Any, solution: Any) -> Verdict:
    verdict = api.check(instance, solution)
    return evolve(verdict, details=verdict.details | problems.of_instance(instance).views.remarks(instance, solution))


@click.command(cls=Command)
@_instance
@_solution
@options.as_json
@options.quiet
@options.reading
def check(as_json: bool, **given: Any) -> None:
    """Hold a schedule against every rule, and score it."""
    instance, solution, _ = _load(**given)
    problem, verdict = problems.of_instance(instance), _judged(instance, solution)
    if as_json:
        head = {"problem": problem.name, "valid": verdict.valid, "objective": verdict.objective}
        click.echo(json.dumps(head | {"violations": verdict.violations} | verdict.details))
    else:
        terminal.show_verdict(problem, instance, verdict)
        if not (verdict.valid or given["quiet"]):
            terminal.say(
                "solve with --initial and --keep mends a plan, and its agendas, with the fewest changes", err=True
            )
    sys.exit(0 if verdict.valid else 1)


@click.command(cls=Command)
@_instance
@_solution
@options.output(required=True)
@click.option(
    "--papers",
    multiple=True,
    metavar="KIND",
    help="Exams: a page to print, with doors, registers, slips, rotas or all. Repeatable.",
)
@click.option("--for", "person", metavar="NAME", help="Exams: the calendar, slip or rota of one person.")
@options.quiet
@options.reading
def report(output: Path, public: bool, papers: tuple[str, ...], person: str | None, **given: Any) -> None:
    """Write a schedule in another format, such as a web page or a calendar. Any broken rules head a page."""
    instance, solution, inputs = _load(**given)
    require_writable(output, inputs)
    with terminal.messages(given["quiet"]):
        api.write(instance, solution, output, public=public, papers=papers, person=person)
    verdict = _judged(instance, solution)
    terminal.show_verdict(problems.of_instance(instance), instance, verdict)
    sys.exit(0 if verdict.valid else 1)
