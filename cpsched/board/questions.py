"""What the page can ask. Each takes the request's JSON, changes nothing, and answers with JSON or with a file."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from cpsched.board import asked
from cpsched.board.answers import form as form_answers
from cpsched.board.answers import offers as offer_answers
from cpsched.board.answers import plan, publishing
from cpsched.board.answers import state as state_answers
from cpsched.board.answers import tables as table_answers
from cpsched.board.answers.plan import Json
from cpsched.board.studio import Studio
from cpsched.board.work import moves
from cpsched.board.work.draft import Draft
from cpsched.board.work.input import beside
from cpsched.board.work.publishing import Published, export, export_paper, formats, papers
from cpsched.core.errors import InputError
from cpsched.reading.files.document import Node
from cpsched.report.changes import dump_diff

MOST_EARLIER = 8


class Download(NamedTuple):
    name: str
    data: bytes


def state(studio: Studio, ask: Node) -> Json | None:
    if (bench := studio.bench) is None:
        return None
    with bench.lock:
        bench.follow_files()
        known = [serial.integer() for serial in ask.get("known", []).items()]
        return state_answers.state(bench, studio.copies.holds(bench.path), known)


def _draft(studio: Studio, ask: Node) -> Draft:
    """The lock is let go at once, so that a slow question holds up no change."""
    with (bench := studio.require_bench()).lock:
        return bench.current(ask["plan"].integer())


def start(studio: Studio, _ask: Node) -> Json:
    earlier = [{"name": path.parent.name, "path": str(path)} for path in studio.copies.inputs()[:MOST_EARLIER]]
    return {"home": str(studio.copies.home), "earlier": earlier}


def tables(studio: Studio, _ask: Node) -> Json:
    with (bench := studio.require_bench()).lock:
        return table_answers.tables(bench)


def rows(studio: Studio, ask: Node) -> Json:
    with (bench := studio.require_bench()).lock:
        finding = asked.item(ask["table"], asked.source(bench, ask).findings)
    return table_answers.rows(finding, ask["around"].integer())


def form(studio: Studio, _ask: Node) -> Json:
    with (bench := studio.require_bench()).lock:
        return form_answers.form(bench)


def offers(studio: Studio, ask: Node) -> Json:
    draft = _draft(studio, ask)
    return offer_answers.offers(draft, asked.thing(draft, ask["thing"]))


def advice(studio: Studio, ask: Node) -> Json:
    draft = _draft(studio, ask)
    return offer_answers.advice(draft, asked.thing(draft, ask["thing"]))


def trial(studio: Studio, ask: Node) -> Json:
    draft = _draft(studio, ask)
    try:
        return plan.trial(draft, Draft(draft.subject, asked.move(draft, ask).plan))
    except moves.Pinned as refusal:
        return {"faults": [str(refusal)], "changes": [], "moved": 0}


def causes(studio: Studio, ask: Node) -> Json:
    draft = _draft(studio, ask)
    return plan.causes(draft, asked.one_of(ask["figure"], draft.figures))


def people(studio: Studio, ask: Node) -> list[Json]:
    return plan.people(_draft(studio, ask), ask["query"].text())


def _published(studio: Studio, draft: Draft) -> Published:
    file = studio.require_bench().file
    assert file
    return Published(file.path, draft)


def outputs(studio: Studio, ask: Node) -> Json:
    draft = _draft(studio, ask)
    own = studio.require_bench().input
    return {
        "formats": publishing.on_offer(formats(draft), own),
        "papers": publishing.on_offer(papers(draft), own),
        "published": publishing.changes(_published(studio, draft)),
    }


def _name(studio: Studio, draft: Draft, what: str) -> str:
    words = filter(None, [draft.board.occasion(draft.instance), what])
    return beside(studio.require_bench().path, "-" + "-".join(words)).name


def plan_file(studio: Studio, ask: Node) -> Download:
    public = ask["public"].flag()
    draft = _draft(studio, ask)
    name = _name(studio, draft, "plan-public" if public else "plan") + ask["suffix"].text()
    return Download(name, export(draft, name, public))


def papers_file(studio: Studio, ask: Node) -> Download:
    draft = _draft(studio, ask)
    kind = asked.one_of(ask["kind"], [paper.kind for paper in papers(draft)])
    name = _name(studio, draft, kind) + ".html"
    return Download(name, export_paper(draft, name, (kind,), ""))


def person_file(studio: Studio, ask: Node) -> Download:
    draft, person = _draft(studio, ask), ask["person"].text().strip()
    if not person:
        raise InputError("type a student's id or name, or the name of one of the staff")
    name = _name(studio, draft, re.sub(r"\W+", "-", person[:60])) + asked.one_of(ask["suffix"], [".ics", ".html"])
    return Download(name, export_paper(draft, name, (), person))


def changes_file(studio: Studio, ask: Node) -> Download:
    draft = _draft(studio, ask)
    name, changes = _name(studio, draft, "changes") + ask["suffix"].text(), _published(studio, draft).changes()
    return Download(name, dump_diff(changes, Path(name), ask["public"].flag()))


_ALL = (
    start,
    tables,
    rows,
    form,
    offers,
    advice,
    trial,
    causes,
    people,
    outputs,
    plan_file,
    papers_file,
    person_file,
    changes_file,
)
QUESTIONS: dict[str, Callable[[Studio, Node], Any]] = {question.__name__: question for question in _ALL}
