"""What one running board has: the input that is open, the copies, and files on their way in."""

import os
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cpsched.board.work.copies import Copies, safe_name
from cpsched.board.work.workbench import Outdated, Workbench
from cpsched.core import limits
from cpsched.core.errors import InputError


class Studio:
    def __init__(self, started_in: Path, bench: Workbench | None = None) -> None:
        self.copies, self.bench = Copies(started_in), bench
        self._switching = threading.Lock()
        self._incoming = tempfile.TemporaryDirectory(prefix="cpsched-")

    def require_bench(self) -> Workbench:
        if self.bench is None:
            raise Outdated
        return self.bench

    @property
    def unsaved(self) -> str:
        """Why the last changes could not be saved, if so."""
        saving = self.bench.file.saving if self.bench and self.bench.file else None
        return saving.notes[0] if saving and saving.state == "failed" else ""

    def open(self, path: Path) -> None:
        with self._switching:
            if self.unsaved:
                raise InputError(f"The plan that is open is not saved, so it stays open: {self.unsaved}")
            if self.bench:
                self.bench.close()
            self.bench = Workbench(path)

    def close(self) -> None:
        if self.bench:
            self.bench.close()
        self._incoming.cleanup()

    def _batch(self, batch: str) -> Path:
        return Path(self._incoming.name, safe_name(batch))

    def place_for(self, batch: str, name: str) -> Path:
        """Of a file that is uploaded. A batch is those that were dropped together."""
        folder = self._batch(batch)
        folder.mkdir(exist_ok=True)
        limits.at_most(len(list(folder.iterdir())) + 1, limits.UPLOADS, "files")
        if (place := folder / safe_name(name)).exists():
            raise InputError("was dropped twice; give each file its own name", name)
        return place

    def discard(self, batch: str) -> None:
        shutil.rmtree(self._batch(batch), ignore_errors=True)

    @contextmanager
    def uploaded(self, batch: str) -> Iterator[list[Path]]:
        try:
            if not (files := sorted(self._batch(batch).glob("*"))):
                raise InputError("No file has arrived.")
            yield files
        except OSError as error:
            raise InputError(f"cannot be copied: {error.strerror}", Path(error.filename or "").name) from None
        except InputError as error:
            raise InputError(str(error).replace(f"{self._batch(batch)}{os.sep}", "")) from None
        finally:
            self.discard(batch)
