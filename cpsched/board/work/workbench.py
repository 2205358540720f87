"""One input with its plan: the one place where either changes. Every tab of the page sees the same."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from cpsched.board.work import notices
from cpsched.board.work.draft import Draft, Subject
from cpsched.board.work.history import History, Loaded, Step, Written
from cpsched.board.work.input import Input, beside
from cpsched.board.work.notices import Notice
from cpsched.board.work.plan_file import PlanFile
from cpsched.board.work.search import Search, compile_soon
from cpsched.core.errors import InputError


class Outdated(InputError):
    """A page has asked about a plan that is no longer the current one."""

    def __init__(self) -> None:
        super().__init__("The plan has changed in the meantime, so nothing was done. This is how it is now.")


class Workbench:
    """Hold `lock` to call or read anything here. What it hands out never changes."""

    def __init__(self, path: Path, plan: Path | None = None, settings: Path | None = None) -> None:
        self.path, self.settings, self._plan_path = path, settings, plan
        self.lock = threading.RLock()
        self.draft: Draft | None = None  # None while the input is refused
        self.file: PlanFile | None = None  # these two are there once an input has been read
        self.history: History | None = None
        self.search: Search | None = None  # the one that runs, or else the last
        self.is_searching = False
        self.notice: Notice | None = None
        self._input: Input | None = None
        self._subject: Subject | None = None  # the last that could be read

    @property
    def input(self) -> Input:
        return self._input or self.read_input()

    @property
    def shown(self) -> Draft | None:
        return (self.search.best if self.search and self.is_searching else None) or self.draft

    def close(self) -> None:
        """Without the lock, which a search needs to hand in its best."""
        if self.search:
            self.search.finish()
        if self.file:
            self.file.close()

    # Following the files

    def follow_files(self) -> None:
        """Take up what other programs have written."""
        changed = self.input.changed_files
        if not self.is_searching:
            if changed:
                self.read_input(changed)
            self._follow_plan_file()

    def read_input(self, changed: Sequence[Path] = ()) -> Input:
        self._input = Input.read(self.path, self.settings, self._input.stamps if self._input else ())
        problem, earlier = self._input.problem, self._subject
        self.draft = self.notice = self.search = None
        if problem:
            compile_soon(problem.name)
        if problem and self._input.instance is not None:
            self._subject = subject = Subject(problem, self._input.instance)
            if earlier and earlier.problem is problem and self.file and self.file.path == self._place_of_plan(subject):
                if (warnings := self._take_up_current()) is not None and self.draft:
                    self.notice = notices.of_new_input(changed, self.draft, warnings)
            else:
                self._begin(subject)
        return self._input

    def _place_of_plan(self, subject: Subject) -> Path:
        if self._plan_path and not self.input.includes(self._plan_path):
            return self._plan_path
        board = subject.problem.board
        occasion = board.occasion(subject.instance)
        return beside(self.path, f"{'.' if occasion else ''}{occasion}.plan{board.suffix}")

    def _begin(self, subject: Subject) -> None:
        """An input that is given as the plan, or that is one, is where the plan starts. It is saved elsewhere."""
        if self.file:
            self.file.close()
        board, self.file = subject.problem.board, PlanFile(self._place_of_plan(subject))
        start = self._plan_path if self._plan_path != self.file.path else None
        if self.input.source and board.is_in_input(self.input.source):
            start = start or self.path
        self.history, self.draft = History(Step("", subject, board.blank)), Draft(subject, board.blank)
        self._follow_plan_file(is_first=True)
        if start and start.exists() and not self.file.path.exists():
            with suppress(InputError):
                self._take_up(Written.at(start), is_first=True)

    def _follow_plan_file(self, is_first: bool = False) -> None:
        if self.file and self.draft:
            self.file.retry()
            try:
                if written := self.file.load_if_changed():
                    self._take_up(written, is_first)
            except InputError as error:
                self.notice = notices.of_unreadable_plan(str(error))

    def _loaded(self, written: Written) -> Loaded:
        options = self.input.opening.options if self.input.opening else {}
        return Loaded(
            f"take the plan from {written.path.name}", written, options.get("encoding"), options.get("date_order")
        )

    def _take_up(self, written: Written, is_first: bool) -> None:
        if is_first or self.history is None:
            self.history = History(self._loaded(written))
        else:
            self.history.add(self._loaded(written))
        if (warnings := self._take_up_current()) is not None and self.draft:
            self.notice = notices.of_loading(written.path, self.draft, warnings, is_news=not is_first)

    def _take_up_current(self) -> list[str] | None:
        """Show the history's current plan. Returns what was said in reading it, or None if it cannot be read."""
        assert self.history and self.file and self._subject
        step = self.history.current
        try:
            plan, warnings, holds_more = step.plan_for(self._subject)
        except InputError as error:
            self.draft = Draft(self._subject, self._subject.problem.board.blank)
            self.notice = notices.of_unreadable_plan(str(error))
            self.file.note_reading(None, holds_more=True)
            return None
        self.file.note_reading(step.written if isinstance(step, Loaded) else None, holds_more)
        self.draft = Draft(self._subject, plan)
        return warnings

    # Changing the plan

    def require_idle(self) -> None:
        if self.is_searching:
            raise InputError("A search is running. Stop it first; it keeps its best plan.")

    def current(self, serial: int) -> Draft:
        """The plan, if it is still the one that a page has."""
        if self.shown is None or self.shown.serial != serial:
            raise Outdated
        return self.shown

    @contextmanager
    def changing(self, serial: int) -> Iterator[Draft]:
        with self.lock:
            self.require_idle()
            self.follow_files()
            yield self.current(serial)

    def commit(self, label: str, draft: Draft) -> None:
        assert self.history and self.file
        self.history.add(Step.of(label, draft))
        self.draft, self.notice, self.search = draft, None, None
        self.file.save(draft)

    def go(self, steps: int) -> None:
        """Undo, or redo."""
        assert self.history and self.file
        self.history.go(steps)
        self.notice = self.search = None
        self._take_up_current()
        if self.draft:
            self.file.save(self.draft)

    def take_plan(self, written: Written) -> None:
        """From a file that was dropped on the page."""
        self.require_idle()
        if self.draft is None:
            raise InputError("A plan can be opened once the input has been read.")
        step = self._loaded(written)
        plan, warnings, _ = step.plan_for(self.draft.subject)
        self.commit(step.label, Draft(self.draft.subject, plan))
        self.notice = notices.of_loading(written.path, self.draft, warnings, is_news=True)

    def solve(self, seconds: float, keep: bool) -> None:
        assert self.draft
        self.is_searching, self.notice = True, None
        self.search = Search(self.draft, seconds, keep, self._end_search)

    def _end_search(self, search: Search) -> None:
        """If another program has written the plan meanwhile, saving keeps a copy; or else the next look takes it up."""
        with self.lock:
            self.is_searching, start, best = False, search.start, search.best
            has_changed = best is not None and (best.positions, best.verdict) != (start.positions, start.verdict)
            if best and (has_changed or not (self.file and self.file.path.exists())):
                self.commit("mend the plan" if search.keep else "re-plan" if start.positions else "solve", best)
            self.search, self.notice = search, notices.of_search(search, has_changed)
