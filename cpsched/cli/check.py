"""`cpsched check` and `cpsched report`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from cpsched import api, problems
from cpsched.cli import options
from cpsched.core.errors import InputError
from cpsched.core.files import require_writable
from cpsched.core.source import Source
from cpsched.report import terminal
from cpsched.report.output import PAGES

_instance = click.argument("path", metavar="INSTANCE", type=options.PATH)
_solution = click.argument("plan", metavar="SOLUTION", type=options.PATH)


def _load(
    path: Path, plan: Path, problem: str | None, encoding: str | None, **rules: Any
) -> tuple[Any, Any, list[Path]]:
    source = Source(path, encoding)
    with terminal.messages(quiet=True):
        instance = api.read_source(source, problem, rules)
        solution = api.read_solution(instance, plan, encoding=encoding, date_order=rules["date_order"])
    return instance, solution, [*source.opened, plan]


@click.command()
@_instance
@_solution
@options.as_json
@options.reading
def check(as_json: bool, **given: Any) -> None:
    """Hold a schedule against every rule, and score it."""
    instance, solution, _ = _load(**given)
    verdict = api.check(instance, solution)
    if as_json:
        head = {"problem": problems.of_instance(instance).name, "valid": verdict.valid}
        click.echo(
            json.dumps(head | {"objective": verdict.objective, "violations": verdict.violations} | verdict.details)
        )
    else:
        terminal.show_verdict(instance, verdict)
    sys.exit(0 if verdict.valid else 1)


@click.command()
@_instance
@_solution
@click.option("-o", "--output", type=options.PATH, required=True, metavar="FILE", help="The page to write (.html).")
@options.reading
def report(output: Path, **given: Any) -> None:
    """Write a schedule as one self-contained web page. Any broken rules head the page."""
    instance, solution, inputs = _load(**given)
    require_writable(output, inputs)
    if output.suffix.lower() not in PAGES:
        raise InputError("a report is a web page, so its name must end in .html", str(output))
    api.write(instance, solution, output)
    verdict = api.check(instance, solution)
    terminal.show_verdict(instance, verdict)
    sys.exit(0 if verdict.valid else 1)
