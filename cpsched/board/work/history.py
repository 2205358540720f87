"""The plans that the board has had, for undo and redo. Each outlasts any change of the input."""

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from cpsched.board.work.draft import Draft, Subject
from cpsched.core import limits
from cpsched.core.errors import InputError, warnings_heard
from cpsched.core.plan import Output
from cpsched.plans import read_plan
from cpsched.report.output import render

MOST_STEPS = 200


class Reread(NamedTuple):
    plan: Any
    warnings: list[str]
    holds_more: bool  # than the board would write again


class Written(NamedTuple):
    """A plan's file as it once was."""

    path: Path
    data: bytes

    @classmethod
    def at(cls, path: Path) -> "Written":
        try:
            if path.stat().st_size > limits.FILE_BYTES:
                raise limits.too_large(limits.FILE_BYTES, path)
            return cls(path, path.read_bytes())
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", str(path)) from None

    def read(self, subject: Subject, encoding: str | None, date_order: str | None) -> Reread:
        with tempfile.TemporaryDirectory(prefix="cpsched-") as folder, warnings_heard() as warnings:
            copy = Path(folder, self.path.name)
            copy.write_bytes(self.data)
            try:
                plan, account = read_plan(subject.instance, copy, encoding, date_order)
            except InputError as error:
                raise InputError(str(error).replace(str(copy), str(self.path))) from None
        has_strays = subject.problem.board.tidy(subject.instance, plan) != plan
        said = [warning.replace(str(copy), str(self.path)) for warning in warnings]
        return Reread(plan, said, bool(account.skipped) or has_strays)


@frozen(eq=False)
class Step:
    """A plan as it was made, for the input of that time."""

    label: str  # of what made it, as in `Undo: LABEL`
    subject: Subject
    plan: Any

    @classmethod
    def of(cls, label: str, draft: Draft) -> "Step":
        return cls(label, draft.subject, draft.plan)

    def plan_for(self, subject: Subject) -> Reread:
        """It passes through its file format, so that it is matched to another input just as the command would."""
        if subject is self.subject or self.plan == self.subject.problem.board.blank:
            return Reread(self.plan, [], False)
        path = Path("plan" + self.subject.problem.board.suffix)
        data = render(self.subject.problem, self.subject.instance, self.plan, Output(path))
        plan, warnings, holds_more = Written(path, data).read(subject, None, None)
        return Reread(plan, [warning.removeprefix(f"{path}: ") for warning in warnings], holds_more)


@frozen(eq=False)
class Loaded:
    """A plan that came from a file. It is read again for each input, as no input has been sure to fit it yet."""

    label: str
    written: Written
    encoding: str | None = None
    date_order: str | None = None

    def plan_for(self, subject: Subject) -> Reread:
        return self.written.read(subject, self.encoding, self.date_order)


class History:
    def __init__(self, first: Step | Loaded) -> None:
        self._steps, self._at = [first], 0

    @property
    def current(self) -> Step | Loaded:
        return self._steps[self._at]

    @property
    def to_undo(self) -> str:
        return self.current.label if self._at else ""

    @property
    def to_redo(self) -> str:
        return self._steps[self._at + 1].label if self._at + 1 < len(self._steps) else ""

    def add(self, step: Step | Loaded) -> None:
        self._steps = [*self._steps[: self._at + 1], step][-MOST_STEPS:]
        self._at = len(self._steps) - 1

    def go(self, steps: int) -> None:
        if not 0 <= self._at + steps < len(self._steps):
            raise InputError(f"There is nothing to {'undo' if steps < 0 else 'redo'}.")
        self._at += steps
