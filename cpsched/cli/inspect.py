"""`cpsched inspect` and `cpsched template`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.core.errors import InputError
from cpsched.core.files import write_atomically
from cpsched.core.words import counted, listing, shown
from cpsched.problems import PROBLEMS
from cpsched.reading.account import Account, ColumnEntry
from cpsched.report.terminal import say, sentences, table

NAMES_SHOWN = 12

_LISTS = {
    "settings": "Settings",
    "skipped": "Skipped",
    "guesses": "Guessed",
    "duplicates": "Names that look alike",
    "unmatched": "Needs and settings that match nothing",
    "warnings": "Warnings",
}


def _otherwise(roles: list[str]) -> str:
    return f"; could also be: {', '.join(roles)}" if roles else ""


def _first(names: list[str]) -> str:
    return ", ".join(map(shown, names[:NAMES_SHOWN])) + (", ..." if len(names) > NAMES_SHOWN else "")


def _rows(column: ColumnEntry) -> Iterator[list[str]]:
    yield [column.header, column.role or "not used", listing(map(shown, column.sample))]
    if why := (column.why + _otherwise(column.otherwise)).removeprefix("; "):
        yield ["", "", f"({why})"]


def _show(account: Account) -> None:
    if account.counts:
        say(f"{account.problem}: {counted(account.counts)}")
    for entry in account.tables:
        say(f"\n{entry.file}, {shown(entry.sheet)}: {entry.role or 'not used'}, {counted({'rows': entry.rows})}")
        if entry.role:
            sentences([f"{entry.shape}: {entry.why}" + _otherwise(entry.otherwise)])
        table(
            [["Column", "Role", "Sample, and why"], *(row for column in entry.columns for row in _rows(column))], "  "
        )
    if named := [[noun, _first(names)] for noun, names in account.names.items() if names]:
        say("\nRead as")
        table(named, "  ")
    for title, entries in account.guide.items():
        if entries:
            say(f"\n{title.capitalize()}")
            rows = [[", ".join(v) if isinstance(v, list) else v for v in entry.values()] for entry in entries]
            table([[name.capitalize() for name in entries[0]], *rows], "  ")
    for name, title in _LISTS.items():
        if lines := getattr(account, name):
            say(f"\n{title}")
            sentences(lines)


@click.command(cls=Command)
@click.argument("path", metavar="INPUT", type=options.PATH)
@options.as_json
@options.reading
def inspect(path: Path, as_json: bool, **given: Any) -> None:
    """Show how an input is read, and solve nothing. Where it is refused, show how far reading got."""
    opening, refusal = options.opening(path, given), None
    source = opening.source
    try:
        opening.inspect()
    except InputError as error:
        refusal = error
    if as_json:
        click.echo(json.dumps(source.account.as_dict() | ({"error": str(refusal)} if refusal else {})))
    else:
        _show(source.account)
    if refusal:
        raise refusal


@click.command()
@click.argument("problem", type=click.Choice(list(PROBLEMS)))
@click.option("-o", "--output", type=options.PATH, required=True, metavar="FILE", help="TV: .toml. Others: .xlsx.")
def template(problem: str, output: Path) -> None:
    """Write a file to fill in: a venue's settings, or a workbook with every table and a note on each column."""
    suffix, make = PROBLEMS[problem].formats.template
    if output.suffix.lower() != suffix:
        raise InputError(f"the name of this template must end in {suffix}", str(output))
    content = make()
    if output.is_file() and output.stat().st_size and output.read_bytes() != content:
        raise InputError("exists already, and may hold your work; delete it, or choose another name", str(output))
    write_atomically(output, content)
    say(f"wrote {output}")
