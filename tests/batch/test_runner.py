import csv
import shutil
import signal

import psutil
import pytest
from helpers import INSTANCES, answer, command, process, refusal, runs, saved, wait_until

from cpsched.batch.pools import LocalPool


def summary(folder):
    rows = csv.DictReader((folder / "summary.csv").read_text(encoding="utf-8").splitlines())
    return {row["instance"].rsplit("/", 1)[-1]: row for row in rows}


def test_a_batch_keeps_the_best_and_carries_on_past_a_bad_file(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    saved(inputs / "broken.json", '{"channels": [')
    for name in ("tv/cafe.json", "conference/forum.json", "exam/office.xlsx"):
        shutil.copy(INSTANCES / name, inputs)
    arguments = ("batch", inputs, "--out-dir", out, "--work-limit", 0.05, "--jobs", 2)
    assert command(*arguments, "--seeds", 3).exit_code == 2
    rows = summary(out)
    assert "cut off" in rows["broken.json"]["error"]
    assert [rows[name]["status"] for name in sorted(rows)][:3] == ["error", "optimal", "feasible"]
    best = max(run["objective"] for run in runs(out) if run["name"] == "forum")
    assert answer("check", inputs / "forum.json", out / rows["forum.json"]["solution"])["objective"] == best

    (inputs / "broken.json").unlink()
    (out / "office.sol").unlink()
    assert command(*arguments, "--seeds", 4).exit_code == 0
    assert len(runs(out)) == 9 + 3 + 3  # one more seed each, and the runs whose schedule was lost
    assert "could replace them" in refusal("batch", inputs, "--out-dir", inputs)


@pytest.mark.thorough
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


@pytest.mark.thorough
def test_a_local_worker_is_killed(tmp_path):
    arguments = ("batch", INSTANCES / "conference/forum.json", "--out-dir", tmp_path, "--work-limit", 0.3, "--seeds", 4)
    with process(*arguments, "--jobs", 1) as running:
        wait_until(lambda: runs(tmp_path))
        (worker,) = (p for p in psutil.Process(running.pid).children() if "spawn_main" in " ".join(p.cmdline()))
        worker.kill()
        assert running.wait(120) == 0
    assert sorted(run["seed"] for run in runs(tmp_path)) == list(range(4))


def test_a_short_run_does_not_replace_a_better_schedule(tmp_path):
    rules = (INSTANCES / "tv/cafe.json", "--lexicographic", "--epsilon", 150)
    for effort in (5, 0.0005):
        assert command("batch", *rules, "--out-dir", tmp_path, "--work-limit", effort, "--jobs", 1).exit_code == 0
        assert answer("check", rules[0], tmp_path / "cafe.json", *rules[1:])["switches"] == 0
    first, second = runs(tmp_path)
    assert second["objective"] > first["objective"]
    assert summary(tmp_path)["cafe.json"]["status"] == "optimal"


def test_windows_takes_at_most_61_jobs(monkeypatch):
    monkeypatch.setattr("cpsched.batch.pools.sys", type("Windows", (), {"platform": "win32"}))
    with LocalPool(100) as pool:
        assert pool.capacity == 61
