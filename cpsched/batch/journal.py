"""The record of finished runs, from which a batch resumes: one JSON object a line."""

import json
import os
from pathlib import Path
from typing import Any

from cpsched.core.errors import InputError

FORMAT = 1
FIELDS = {"format", "name", "rules", "effort", "seed", "status", "objective", "bound", "seconds"}


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._runs: dict[tuple[str, str], list[dict[str, Any]]] = {}
        if not path.is_file():
            return
        for line in path.read_bytes().splitlines():
            try:
                entry = json.loads(line)
            except ValueError:
                continue  # cut off by a kill, so that run is done again
            if isinstance(entry, dict) and entry.keys() >= FIELDS:
                self._remember(entry)

    def _remember(self, entry: dict[str, Any]) -> None:
        self._runs.setdefault((entry["name"], entry["rules"]), []).append(entry)

    def runs(self, name: str, rules: str) -> list[dict[str, Any]]:
        """`rules` is a digest of the instance's files and of the options that change its rules."""
        return self._runs.get((name, rules), [])

    def add(self, **entry: Any) -> None:
        self._remember(entry)
        try:
            with self._path.open("ab+") as stream:
                stream.seek(max(0, stream.tell() - 1))
                torn = stream.read(1) not in (b"", b"\n")
                stream.write(b"\n" * torn + json.dumps({"format": FORMAT} | entry).encode() + b"\n")
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", str(self._path)) from None
