"""All that the page shows at any time. The large parts are left out if it has them already."""

import os
from collections.abc import Collection

from cpsched.board.answers import links, plan
from cpsched.board.answers.plan import Json
from cpsched.board.work.input import Input
from cpsched.board.work.notices import Notice
from cpsched.board.work.plan_file import Saving
from cpsched.board.work.search import Search
from cpsched.board.work.workbench import Workbench
from cpsched.core.words import counted

MOST_POINTS = 300
MOST_LINES = 200


def _input(own: Input, is_copy: bool) -> Json:
    return {
        "serial": own.serial,
        "path": str(own.path),
        "name": own.path.name,
        "title": own.instance.name if own.instance else "",
        "is_copy": is_copy,
        "counts": counted(own.source.account.counts) if own.source and own.instance else "",
        "is_refused": bool(own.refusal),
        "refusal": links.with_options(own.refusal, own),
        "is_folder": own.path.is_dir(),
        "warning_count": len(own.warnings),
    }


def _search(search: Search, is_running: bool) -> Json:
    points = search.points[:]
    return {
        "is_running": is_running,
        "is_compiling": search.is_compiling,
        "is_stopping": search.stop.is_set(),
        "keeps": search.keep,
        "seconds": search.seconds,
        "limit": search.limit,
        "points": points[:: 1 + len(points) // MOST_POINTS] + points[-1:],
    }


def _saving(saving: Saving) -> Json:
    notes = [note.replace(f"{saving.path.parent}{os.sep}", "") for note in saving.notes]
    return {"state": saving.state, "path": str(saving.path), "notes": notes}


def _notice(notice: Notice, bench: Workbench) -> Json:
    lines = list(notice.lines[:MOST_LINES])
    if notice.explains and bench.draft:
        parts = links.explained(lines, bench.input, bench.draft.subject)
    else:
        parts = [links.with_options(line, bench.input) for line in lines]
    return {
        "serial": notice.serial,
        "tone": notice.tone,
        "title": notice.title,
        "lines": parts,
        "offers_mending": notice.offers_mending,
    }


def state(bench: Workbench, is_copy: bool, known: Collection[int]) -> Json:
    """`known` are the serials of what the page has. Each such part is sent as its serial alone."""
    draft, history, notice = bench.shown, bench.history, bench.notice
    saving = bench.file.saving if bench.file else None
    answer: Json = {
        "input": _input(bench.input, is_copy),
        "outline": None,
        "plan": None,
        "notice": None,
        "search": _search(bench.search, bench.is_searching) if bench.search else None,
        "undo": history.to_undo if history else "",
        "redo": history.to_redo if history else "",
        "saving": saving and _saving(saving),
    }
    if draft:
        answer["outline"] = draft.subject.serial if draft.subject.serial in known else plan.outline(draft.subject)
        answer["plan"] = draft.serial if draft.serial in known else plan.plan(draft)
    if notice:
        answer["notice"] = notice.serial if notice.serial in known else _notice(notice, bench)
    return answer
