"""Runs `cpsched solve` as a process of its own, and measures it from outside."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parent.parent
SMALL = ("tv/cafe.json", "conference/meetup.json", "exam/small.in")


class Measurement(NamedTuple):
    status: str
    objective: float | None
    bound: float | None
    seconds: float
    peak_mib: int
    trace: list[tuple[float, float]]  # seconds and objective, at each improvement
    phases: dict[str, float]  # the seconds at which each was first seen
    figures: dict[str, Any]  # all that `solve --json` printed

    @property
    def first_seconds(self) -> float | None:
        return round(self.trace[0][0], 2) if self.trace else None


class _Note(NamedTuple):
    """A line that `benchmarks.traced` writes."""

    time: float
    objective: float | None
    phase: str


def timed(command: Sequence[str], environment: dict[str, str] | None = None) -> tuple[bytes, float, int]:
    """What the command printed, its seconds, and its peak memory in MiB."""
    began, env = time.time(), os.environ | (environment or {})
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=ROOT, env=env) as process:
        printed = process.stdout.read() if process.stdout else b""
        usage = os.wait4(process.pid, 0)[2]
    return printed, round(time.time() - began, 2), usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)


def measure(
    path: Path,
    rules: Sequence[str] = (),
    options: Sequence[str] = (),
    *,
    keep: Path | None = None,
    environment: dict[str, str] | None = None,
) -> Measurement:
    """The objective is the one that `cpsched check` gives for the file that was written."""
    with tempfile.TemporaryDirectory() as folder:
        trace, output, path = Path(folder, "trace"), (keep or Path(folder, "solution")).resolve(), path.resolve()
        trace.touch()
        command = [sys.executable, "-m", "benchmarks.traced", str(trace), "solve", str(path)]
        command += [*rules, *options, "--json", "-q", "-o", str(output)]
        began = time.time()
        printed, seconds, peak = timed(command, environment)
        result: Any = json.loads(printed) if printed else {"status": "refused", "objective": None, "bound": None}
        if result["objective"] is not None:
            check = [sys.executable, "-m", "cpsched", "check", str(path), str(output), *rules, "--json"]
            verdict = json.loads(subprocess.run(check, capture_output=True, cwd=ROOT, check=True).stdout)
            if verdict["objective"] != result["objective"]:
                raise RuntimeError(f"{path}: solve says {result['objective']}, check says {verdict['objective']}")
        notes = [_Note(*json.loads(line)) for line in trace.read_text().splitlines()]
    reached: dict[float, float] = {}
    phases: dict[str, float] = {}
    for note in notes:
        phases.setdefault(note.phase, note.time - began)
        if note.objective is not None:
            reached.setdefault(note.objective, note.time - began)
    points = [(at, objective) for objective, at in reached.items()]
    return Measurement(result["status"], result["objective"], result["bound"], seconds, peak, points, phases, result)


def warm_caches() -> None:
    for name in (*SMALL, "exam/office.xlsx", "academic/soil-symposium"):
        measure(ROOT / "instances" / name, options=["--work-limit", "0.5"])
    measure(ROOT / "instances/conference/weekend", options=["--work-limit", "0.5", "--prove"])  # for its bound
