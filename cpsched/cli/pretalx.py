"""`cpsched pretalx pull` and `push`. Their modules are imported late, as they load an HTTP client."""

import shlex
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.core.result import EXIT_STATUS
from cpsched.core.words import count
from cpsched.opening import Opening
from cpsched.report import terminal

_event = click.argument("url", metavar="EVENT_URL")


@click.group()
def pretalx() -> None:
    """Fetch an event from pretalx, and send a plan back.

    EVENT_URL is that of any of the event's pages. The API token comes from the variable PRETALX_TOKEN.
    """


@pretalx.command(cls=Command)
@_event
@click.option("-o", "--output", type=options.PATH, required=True, metavar="FILE", help="The input to write (.xlsx).")
@click.option("--plan", type=options.PATH, metavar="FILE", help="Also save where the talks are now, for --initial.")
@options.quiet
def pull(url: str, output: Path, plan: Path | None, quiet: bool) -> None:
    """Write the accepted talks, speakers, rooms, hours and breaks as an input."""
    from cpsched.pretalx import pull as pulling
    from cpsched.pretalx.client import Address, Client

    with terminal.messages(quiet), closing(Client(Address.parse(url))) as client:
        terminal.lines(pulling.pull(client, output, plan))


def _is_confirmed(question: str) -> bool:
    """Where nobody is there to answer, it is not."""
    try:
        return click.confirm(question)
    except click.Abort:
        terminal.say("")
        return False


@pretalx.command(cls=Command)
@_event
@click.argument("path", metavar="INPUT", type=options.PATH)
@click.argument("plan", type=options.PATH)
@click.option("-y", "--yes", is_flag=True, help="Make the changes without asking.")
@click.option("--force", is_flag=True, help="Go on even if others have changed the schedule since the pull.")
@options.quiet
@options.of_conference
def push(url: str, path: Path, plan: Path, yes: bool, force: bool, quiet: bool, **given: Any) -> None:
    """Show what a plan would change in the working schedule, and make it so. Nothing is released."""
    from cpsched.pretalx.client import Address, Client
    from cpsched.pretalx.push import InvalidPlan, Push

    with terminal.messages(quiet), closing(Client(Address.parse(url))) as client:
        try:
            own = Push(client, Opening(path, given), plan, force)
        except InvalidPlan as invalid:
            terminal.say(f"{plan} is not valid, so nothing was sent:", err=True)
            terminal.sentences(invalid.violations)
            sys.exit(EXIT_STATUS["infeasible"])
        terminal.sentences([change.in_words(own.event) for change in own.changes])
        if any(change.slot.end and change.place for change in own.changes):
            terminal.say("to get a moved talk's end right, its length may be changed and changed back")
        changes = count(len(own.changes), "change")
        if not own.is_needed:
            own.finish()
            terminal.say("pretalx has this plan already")
        elif yes or _is_confirmed(f"Make {changes} in the working schedule of {own.event.name}?"):
            undo = shlex.join(["cpsched", "pretalx", "push", str(client.address), str(path), str(own.send())])
            terminal.lines([f"made {changes}, and read back every start, end and room; nothing is released"])
            terminal.say(f"to undo it: {undo}")
        else:
            terminal.say(f"nothing was sent; --yes makes the {changes}")
