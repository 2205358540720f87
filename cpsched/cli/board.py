"""`cpsched open`."""

import os
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

import click

from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.cli.signals import Interrupts
from cpsched.core.errors import InputError
from cpsched.core.files import require_writable
from cpsched.opening import Opening
from cpsched.plans import require_readable
from cpsched.reading.account import Account
from cpsched.reading.files.file import File
from cpsched.report import terminal

SWITCH_INTERVAL = 0.001  # seconds; with Python's 0.005, every request crawls while an input is read or a plan is saved


def _whole(path: Path | None) -> Any:
    return path and Path(os.path.abspath(path))


@click.command("open", cls=Command)
@click.argument("path", metavar="[INPUT]", type=options.PATH, required=False)
@click.option("--plan", type=options.PATH, metavar="FILE", help="The plan to work on.  [default: beside the input]")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any free one]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.settings
@options.rules
def open_board(path: Path | None, plan: Path | None, port: int, no_browser: bool, **given: Any) -> None:
    """Work on a plan in the browser. Options that are given here are remembered, as with --remember."""
    from cpsched.board.server import Server  # late, as they load the web server
    from cpsched.board.studio import Studio
    from cpsched.board.work.workbench import Workbench

    named = [name for name, value in (given | {"plan": plan}).items() if value is not None]
    if path is None and named:
        raise InputError(f"--{named[0].replace('_', '-')} needs an INPUT")
    for file in filter(None, [path, given["settings"]]):
        File(file, None, Account())  # refuses one that is not there
    if plan:
        require_readable(plan)
    if plan and not plan.is_file():
        require_writable(plan)
    if path and set(named) - {"plan", "settings"}:
        with terminal.messages(quiet=False):
            Opening(path, given, remember=True).read()

    studio = Studio(Path.cwd(), Workbench(_whole(path), _whole(plan), _whole(given["settings"])) if path else None)
    server = Server(studio, port)
    sys.setswitchinterval(SWITCH_INTERVAL)
    with Interrupts():
        click.echo(server.address)
        terminal.say("The board is at this address, for you alone. Ctrl-C ends it; every change is saved.", err=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
        server.run()
    if studio.unsaved:
        raise InputError(f"the last changes are not saved: {studio.unsaved}")
