"""What goes out: the plan in any format, and what has changed since it was last published."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

from cpsched.board.work.draft import Draft
from cpsched.board.work.history import Written
from cpsched.core.changes import Diff
from cpsched.core.errors import InputError
from cpsched.core.files import write_atomically
from cpsched.core.plan import Output, Paper
from cpsched.report.output import render, require_format

_SHARED_FORMATS = {
    ".html": ("Web page", "To put online, or to print."),
    ".xlsx": ("Workbook", "For Excel and its like. Edits in it can be read back."),
    ".ics": ("Calendar", "An entry keeps its identity when it moves."),
    ".csv": ("CSV", "One plain table."),
    ".tsv": ("TSV", "The same, with tabs."),
}


class Format(NamedTuple):
    suffix: str
    name: str
    about: str
    refusal: str  # why this input cannot have it


def _output(draft: Draft, path: Path, public: bool) -> Output:
    return Output(path, draft.instance.timezone, public)


def _on_offer(draft: Draft) -> dict[str, tuple[str, str]]:
    return _SHARED_FORMATS | dict(draft.board.formats)


def formats(draft: Draft) -> list[Format]:
    found = []
    for ending, (name, about) in _on_offer(draft).items():
        try:
            require_format(draft.problem, draft.instance, _output(draft, Path(f"plan{ending}"), False))
            found.append(Format(ending, name, about, ""))
        except InputError as error:
            found.append(Format(ending, name, about, error.cause))
    return found


def export(draft: Draft, name: str, public: bool) -> bytes:
    if Path(name).suffix not in _on_offer(draft):
        raise InputError("there is no such format", name)
    return render(draft.problem, draft.instance, draft.tidied, _output(draft, Path(name), public))


def papers(draft: Draft) -> list[Paper]:
    own = draft.problem.views.papers
    return own.kinds(draft.instance) if own else []


def export_paper(draft: Draft, name: str, kinds: tuple[str, ...], person: str) -> bytes:
    output = evolve(_output(draft, Path(name), public=False), papers=kinds, person=person)
    return render(draft.problem, draft.instance, draft.tidied, output)


class Published:
    """A copy of the plan, beside it. `cpsched diff` reads it like any other."""

    def __init__(self, plan_path: Path, draft: Draft) -> None:
        self.path = plan_path.with_name(f"{plan_path.stem.removesuffix('.plan')}.published{draft.board.suffix}")
        self._draft = draft

    @property
    def time(self) -> datetime | None:
        return datetime.fromtimestamp(self.path.stat().st_mtime) if self.path.is_file() else None

    def mark(self) -> None:
        write_atomically(self.path, export(self._draft, self.path.name, public=False))

    def changes(self) -> Diff:
        draft = self._draft
        old = Written.at(self.path).read(draft.subject, None, None).plan
        return draft.problem.revising.diff(draft.instance, old, draft.tidied)
