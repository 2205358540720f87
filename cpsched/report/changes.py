"""What has changed, on a terminal and as a spreadsheet."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cpsched.core.changes import Diff, Notice
from cpsched.core.errors import InputError
from cpsched.core.plan import Grid
from cpsched.core.words import count
from cpsched.report.sheets import DELIMITERS, dump_delimited
from cpsched.report.workbook import dump_workbook

MOST_NOTICES = 20  # on a terminal


def in_words(changes: Mapping[str, Any], headline_end: str = "") -> list[str]:
    """From `Diff.as_dict`, or from the details of a run under --keep."""
    moved = changes["moved"]
    kinds = {"moved": moved, "added": changes["added"], "removed": [s for s in changes["removed"] if s not in moved]}
    counts = [f"{len(own)} {kind}" for kind, own in kinds.items() if own or kind == "moved"]
    lines = [", ".join(counts) + headline_end]
    lines += [f"  {kind + ' ' if kind != 'moved' else ''}{sentence}" for kind, own in kinds.items() for sentence in own]
    notices = [Notice(**notice) for notice in changes["tell"]]
    people = len({notice.person for notice in notices})
    lines.append(f"{count(people, 'person', 'people')} to tell" if people else "nobody to tell")
    lines += [f"  {notice}" for notice in notices[:MOST_NOTICES]]
    if len(notices) > MOST_NOTICES:
        lines.append(f"  and {len(notices) - MOST_NOTICES:,} more; `cpsched diff` with -o writes them all")
    return lines


def _changes(diff: Diff) -> Grid:
    return [("Change", "Name", "Before", "After"), *((c.kind, c.name, c.before, c.after) for c in diff.changes)]


def _notices(diff: Diff) -> Grid:
    rows = ((n.person, n.name, n.kind, n.when, n.room, n.seat, n.before) for n in diff.tell)
    return [("Tell", "Name", "Change", "Time", "Room", "Seat", "Before"), *rows]


def _in_one_table(diff: Diff) -> Grid:
    """A row for each person to tell, and one for each change that has nobody."""
    told = {notice.name for notice in diff.tell}
    untold = (("", c.name, c.kind, c.after, "", None, c.before) for c in diff.changes if c.name not in told)
    return [*_notices(diff), *untold]


def require_spreadsheet(path: Path) -> None:
    if path.suffix.lower() not in (*DELIMITERS, ".xlsx"):
        raise InputError("changes are written as a spreadsheet; use .xlsx, .csv or .tsv", str(path))


def dump_diff(diff: Diff, path: Path, public: bool) -> bytes:
    require_spreadsheet(path)
    if path.suffix.lower() == ".xlsx":
        return dump_workbook({"Changes": _changes(diff)} | ({} if public else {"Whom to tell": _notices(diff)}))
    return dump_delimited(_changes(diff) if public else _in_one_table(diff), DELIMITERS[path.suffix.lower()])
