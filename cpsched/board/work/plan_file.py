"""The file that holds the plan. It is written in the background, and never over work that is not the board's."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Literal, NamedTuple

from cpsched.board.work.draft import Draft
from cpsched.board.work.history import Written
from cpsched.board.work.input import keep_earlier, stamp_of
from cpsched.core.errors import InputError, fault_report, log, warnings_heard
from cpsched.core.files import Destination
from cpsched.report.output import output_at, render

HEAD_START = 0.05  # seconds for the answer to a change, which has to share the interpreter with its saving
RETRY_SECONDS = 3.0


class Saving(NamedTuple):
    state: Literal["unsaved", "saving", "saved", "failed"]
    path: Path
    notes: tuple[str, ...] = ()


class PlanFile:
    def __init__(self, path: Path) -> None:
        self.path, self.saving = path, Saving("unsaved", path)
        self._holds_more = False  # than the board would write again, so that a copy has to be kept first
        self._destination, self._writer = Destination(path), ThreadPoolExecutor(1, "cpsched-save")
        self._lock, self._failed_at = threading.Lock(), 0.0
        self._stamp: object = None  # of the file, as the board last read or wrote it
        self._waiting: Draft | None = None
        self._loaded: Written | None = None  # what the file holds, until the board writes it

    def load_if_changed(self) -> Written | None:
        """What another program has written, once the board's own changes are saved."""
        with self._lock:
            if self._waiting or (stamp := stamp_of(self.path)) == self._stamp:
                return None
            self._stamp, self._holds_more = stamp, True
            self.saving = Saving("saved" if stamp else "unsaved", self.path)
            self._loaded = Written.at(self.path) if stamp else None
            return self._loaded

    def note_reading(self, written: Written | None, holds_more: bool) -> None:
        """Of a plan that is taken up. Only a reading of the file's own content can show that it needs no copy."""
        is_own = written is not None and written is self._loaded
        self._holds_more = holds_more or (self._holds_more and not is_own)

    def save(self, draft: Draft) -> None:
        with self._lock:
            self._waiting, self.saving = draft, self.saving._replace(state="saving")
        self._writer.submit(self._save_if_latest, draft)

    def retry(self) -> None:
        if self.saving.state == "failed" and self._waiting and time.monotonic() > self._failed_at + RETRY_SECONDS:
            self._failed_at = time.monotonic()
            self._writer.submit(self._save_if_latest, self._waiting)

    def close(self) -> None:
        """Returns when all is written that can be."""
        if self.saving.state == "failed" and self._waiting:
            self._writer.submit(self._save_if_latest, self._waiting)
        self._writer.shutdown()

    def _write(self, draft: Draft) -> None:
        data = render(draft.problem, draft.instance, draft.plan, output_at(self.path, draft.instance.timezone, False))
        stamp = stamp_of(self.path)
        if stamp and (self._holds_more or stamp != self._stamp):
            log.warning("What it held before is kept as %s", keep_earlier(self.path, self.path))
            self._holds_more, self._stamp = False, stamp
        if self._destination.write(data) == self.path:
            self._holds_more, self._stamp, self._loaded = False, stamp_of(self.path), None

    def _save_if_latest(self, draft: Draft) -> None:
        time.sleep(HEAD_START if draft is self._waiting else 0)
        if draft is not self._waiting:
            return
        try:
            with warnings_heard() as notes:
                self._write(draft)
            saving = Saving("saved", self._destination.path, tuple(notes))
        except Exception as error:
            cause = str(error) if isinstance(error, InputError) else fault_report(error)
            saving, self._failed_at = Saving("failed", self.path, (cause,)), time.monotonic()
        with self._lock:
            if draft is self._waiting:
                self.saving, self._waiting = saving, draft if saving.state == "failed" else None
            else:
                self.saving = saving._replace(state="saving")
