import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from click.testing import CliRunner

import cpsched
from cpsched.cli import cli

ROOT = Path(__file__).parent.parent
INSTANCES = ROOT / "instances"
CASES = ROOT / "tests/cases"
PUBLIC = Path(os.environ.get("CPSCHED_DATA", ROOT.parent / "shared" / "data"))
BRIEFLY = ("--work-limit", "0.1", "--workers", "1")


def command(*arguments):
    """The command, in this process. An exception that escapes it fails the test."""
    return CliRunner().invoke(cli, [str(a) for a in arguments], catch_exceptions=False)


def answer(*arguments):
    result = command(*arguments, "--json")
    assert result.stdout, result.stderr
    return json.loads(result.stdout) | {"exit": result.exit_code}


def refusal(*arguments):
    result = command(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def briefly(instance, work=0.1, **options):
    return cpsched.solve(instance, work_limit=work, workers=1, **options)


@contextmanager
def process(*arguments, module="cpsched", **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen([sys.executable, "-m", module, *map(str, arguments)], **options) as running:
        try:
            yield running
        finally:
            running.kill()


def wait_until(condition, seconds=90):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def saved(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def tables(folder, **texts):
    """A folder with a CSV file for each text."""
    for name, text in texts.items():
        saved(folder / f"{name}.csv", text)
    return folder


def warnings(path, *options):
    """What `-q` does not hide."""
    result = command("solve", path, "-q", *BRIEFLY, *options)
    assert result.exit_code in (0, 1), result.stderr
    return result.stderr


def edited(source, path, change):
    """A copy of a JSON file, after `change(document)`."""
    document = json.loads(source.read_text(encoding="utf-8"))
    change(document)
    return saved(path, json.dumps(document))


def solved_both_ways(instance, feasible, **options):
    for method in ("cpsat", "auto"):
        result = cpsched.solve(instance, method=method, workers=1, work_limit=2, **options)
        assert result.status == ("optimal" if feasible else "infeasible"), method
        assert bool(result.explanation) != bool(feasible)
        if feasible:
            yield result


def why(instance, method="auto"):
    result = cpsched.solve(instance, method=method)
    assert (result.status, result.solution, result.bound) == ("infeasible", None, None)
    return " ".join(result.explanation)


def runs(folder):
    """The journal of a batch."""
    path = folder / "runs.jsonl"
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []
