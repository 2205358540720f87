"""Which instances a list of files and folders holds, and what their results are called."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from cpsched.reading.files.unpacking import WORKBOOK_SUFFIXES, suffix, unpacked_name

WHOLE = (".json", ".xml", ".stu", ".in", ".exam", *WORKBOOK_SUFFIXES)  # one file that opens an instance
TABLES = (".csv", ".tsv")


def _expand(path: Path, out_dir: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    entries = [p for p in sorted(path.glob("*")) if p.name[0] not in ".~" and p.resolve() != out_dir.resolve()]
    tables = [p.stem.lower() for p in entries if suffix(p) in TABLES]
    if any(re.search("(slots|sessions|rooms)$", stem) for stem in tables):
        yield path  # its tables make one instance between them
        return
    for entry in entries:
        if (entry.is_dir() and not entry.is_symlink()) or suffix(entry) in WHOLE + TABLES:
            yield from _expand(entry, out_dir)


def find_instances(paths: Iterable[Path], out_dir: Path) -> dict[str, Path]:
    """Each instance by a name of its own: its stem, with a mark of its path where stems repeat."""
    found: dict[str, Path] = {}
    for path in (entry for given in paths for entry in _expand(given, out_dir)):
        # The files of a Politecnico instance are one instance, whichever of them were named.
        companion = suffix(path) in (".exm", ".slo", ".crs")
        found.setdefault(os.path.abspath(path.with_suffix(".stu") if companion else path), path)
    stems = {whole: unpacked_name(Path(whole)).stem for whole in found}
    uses = Counter(stem.lower() for stem in stems.values())
    marks = {whole: "-" + hashlib.sha256(os.fsencode(whole)).hexdigest()[:6] for whole in found}
    return {stem + marks[whole] * (uses[stem.lower()] > 1): found[whole] for whole, stem in stems.items()}
