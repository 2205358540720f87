import csv
import json
import shutil
import signal
import subprocess
from contextlib import ExitStack

import psutil
from distributed import Client
from helpers import INSTANCES, answer, command, process, refusal, saved, wait_until


def summary(folder):
    rows = csv.DictReader((folder / "summary.csv").read_text(encoding="utf-8").splitlines())
    return {row["instance"].rsplit("/", 1)[-1]: row for row in rows}


def runs(folder):
    path = folder / "runs.jsonl"
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []


def test_a_batch_keeps_the_best_and_carries_on_past_a_bad_file(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    saved(inputs / "broken.json", '{"channels": [')
    for name in ("tv/cafe.json", "conference/forum.json", "exam/office.xlsx"):
        shutil.copy(INSTANCES / name, inputs)
    arguments = ("batch", inputs, "--out-dir", out, "--work-limit", 0.05, "--jobs", 2)
    assert command(*arguments, "--seeds", 3).exit_code == 2
    rows = summary(out)
    assert "cut off" in rows["broken.json"]["error"]
    assert [rows[name]["status"] for name in sorted(rows)] == ["error", "optimal", "feasible", "feasible"]
    best = max(run["objective"] for run in runs(out) if run["name"] == "forum")
    assert answer("check", inputs / "forum.json", out / rows["forum.json"]["solution"])["objective"] == best

    (inputs / "broken.json").unlink()
    (out / "office.sol").unlink()
    assert command(*arguments, "--seeds", 4).exit_code == 0
    assert len(runs(out)) == 9 + 3 + 3  # one more seed each, and the runs whose schedule was lost
    assert "could replace them" in refusal("batch", inputs, "--out-dir", inputs)


def test_a_batch_resumes_after_a_signal_and_a_kill(tmp_path):
    arguments = ("batch", INSTANCES / "conference/forum.json", "--out-dir", tmp_path, "--work-limit", 0.3, "--seeds", 8)
    for number in (signal.SIGINT, signal.SIGKILL):
        done = len(runs(tmp_path))
        with process(*arguments, "--jobs", 1) as running:
            wait_until(lambda done=done: len(runs(tmp_path)) > done)
            running.send_signal(number)
            assert "Traceback" not in running.communicate(timeout=60)[1]
    assert len(runs(tmp_path)) < 8
    assert command(*arguments).exit_code == 0
    assert sorted(run["seed"] for run in runs(tmp_path)) == list(range(8))


def test_a_local_worker_is_killed(tmp_path):
    arguments = ("batch", INSTANCES / "conference/forum.json", "--out-dir", tmp_path, "--work-limit", 0.3, "--seeds", 4)
    with process(*arguments, "--jobs", 1) as running:
        wait_until(lambda: runs(tmp_path))
        (worker,) = (p for p in psutil.Process(running.pid).children() if "spawn_main" in " ".join(p.cmdline()))
        worker.kill()
        assert running.wait(120) == 0
    assert sorted(run["seed"] for run in runs(tmp_path)) == list(range(4))


def test_a_cluster_loses_a_worker_midway(tmp_path):
    """The paths are relative, and the workers run elsewhere, so they cannot be reading the disk."""
    home, elsewhere, contact = tmp_path / "home", tmp_path / "elsewhere", tmp_path / "scheduler.json"
    saved(home / "forum.json", (INSTANCES / "conference/forum.json").read_bytes())
    elsewhere.mkdir()
    apart = {"module": "dask", "cwd": elsewhere, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        stack.enter_context(process("scheduler", *loopback, "--port", 0, "--scheduler-file", contact, **apart))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        workers = [
            stack.enter_context(process("worker", address, *loopback, "--nthreads", 1, "--no-nanny", **apart))
            for _ in range(2)
        ]
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=90)
        options = ("--out-dir", "out", "--seeds", 8, "--work-limit", 0.3, "--cluster", address)
        batch = stack.enter_context(process("batch", "forum.json", *options, cwd=home))
        wait_until(lambda: runs(home / "out") and all(client.processing().values()))
        workers[0].kill()
        assert len(runs(home / "out")) < 8
        assert batch.wait(120) == 0
    assert sorted(run["seed"] for run in runs(home / "out")) == list(range(8))
    assert answer("check", home / "forum.json", home / "out/forum.json")["valid"]
