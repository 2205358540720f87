"""The folders that hold compiled kernels, one for each package of kernels and all that its code depends on."""

import hashlib
import os
import re
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np

ROOT = Path(__file__).parent.parent.parent
SEAL = "seal"  # holds the digest of a complete set of kernels


def _sources(package: Path) -> list[Path]:
    """The package's files, and all of ours that they import: a kernel freezes the constants that it names."""
    found = sorted(package.glob("*.py"))
    for path in found:
        for module, names in re.findall(r"^from (cpsched[\w.]*) import (.*)", path.read_text("utf-8"), re.MULTILINE):
            base = ROOT.joinpath(*module.split("."))
            for file in (base.with_suffix(".py"), *(base / f"{name}.py" for name in re.findall(r"\w+", names))):
                if file not in found and file.is_file():
                    found.append(file)
    return found


def _key(package: Path) -> str:
    """numba notices a change to a kernel's own file only, not to what it calls or names."""
    processor = [llvmlite.binding.get_host_cpu_name(), *map(os.environ.get, ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"))]
    with suppress(RuntimeError):
        processor.append(llvmlite.binding.get_host_cpu_features().flatten())
    versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    stamps = [(str(path), path.stat().st_mtime) for path in sorted(package.glob("*.py"))]  # numba goes by these
    digest = hashlib.sha256(repr((processor, versions, stamps)).encode(errors="replace"))
    for path in _sources(package):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def cache_folder(package: Path) -> Path | None:
    """A folder that can be written. The installation itself stays read-only."""
    user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    owner = os.getuid() if hasattr(os, "getuid") else 0
    chosen, key = os.environ.get("NUMBA_CACHE_DIR"), _key(package)
    for base in (Path(chosen or user, "cpsched"), Path(tempfile.gettempdir(), f"cpsched-{owner}")):
        with suppress(OSError):
            base.mkdir(mode=0o700, parents=True, exist_ok=True)
            if base.stat().st_uid == owner:  # compiled code is run, so nobody else may supply it
                (base / key).mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=base / key).close()
                return base / key
    return None


def _digest(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*/*.nb[ic]")):
        digest.update(path.read_bytes())
    return digest.hexdigest().encode()


def is_whole(folder: Path) -> bool:
    """Whether the kernels are all there, and as they were compiled. Loading damaged code could crash."""
    try:
        return (folder / SEAL).read_bytes() == _digest(folder)
    except OSError:
        return False


def seal(folder: Path) -> None:
    (folder / SEAL).write_bytes(_digest(folder))


def discard(folder: Path) -> None:
    with suppress(OSError):
        (folder / SEAL).unlink()
    for path in folder.glob("*/"):
        shutil.rmtree(path, ignore_errors=True)
