"""Nothing is lost, on real processes; and the library leaves its caller alone."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import threading

import pytest
from helpers import INSTANCES, answer, briefly, process, saved, wait_until

import cpsched

EXAMS = (INSTANCES / "exam/faculty.csv", "--slots", 18)
CONFERENCE = (INSTANCES / "conference/forum.json",)
FOREVER = ("-t", 3600)


@pytest.mark.parametrize(
    ("instance", "method", "number"),
    [
        (EXAMS, "auto", signal.SIGINT),
        (EXAMS, "cpsat", signal.SIGTERM),
        (CONFERENCE, "auto", signal.SIGTERM),
        (CONFERENCE, "cpsat", signal.SIGINT),
    ],
)
def test_a_signal_keeps_the_best_so_far(tmp_path, instance, method, number):
    plan = tmp_path / "plan"
    with process("solve", *instance, *FOREVER, "--method", method, "-o", plan, "--json") as running:
        wait_until(plan.exists)
        running.send_signal(number)
        printed, errors = running.communicate(timeout=60)
    result = json.loads(printed)
    assert (running.returncode, result["status"], result["interrupted"]) == (0, "feasible", True)
    assert "Traceback" not in errors
    assert answer("check", instance[0], plan, *instance[1:])["objective"] == result["objective"]


def test_a_signal_while_reading(tmp_path):
    os.mkfifo(pipe := tmp_path / "slow.json")
    plan = saved(tmp_path / "plan", "precious")
    with process("solve", pipe, "-o", plan, "--json") as running, pipe.open("w"):
        running.terminate()
        printed, _ = running.communicate(timeout=60)
    assert (running.returncode, json.loads(printed)["status"], plan.read_text()) == (3, "unknown", "precious")


def test_a_kill_leaves_a_valid_file(tmp_path):
    plan = tmp_path / "plan.xlsx"
    with process("solve", *EXAMS, "-t", 100, "-o", plan):
        wait_until(plan.exists)
        first = plan.stat().st_ino
        wait_until(lambda: plan.stat().st_ino != first)  # an improvement replaces the file, never rewrites it
    assert answer("check", EXAMS[0], plan, *EXAMS[1:])["valid"]


def test_a_terminal_shows_progress():
    ours, theirs = pty.openpty()
    seen = bytearray()
    with process("solve", *EXAMS, *FOREVER, stderr=theirs, env=os.environ | {"TERM": "xterm"}):
        wait_until(lambda: seen.extend(os.read(ours, 1000)) or re.search(rb" s  best .*bound ", seen))
    os.close(ours)
    os.close(theirs)
    assert b"\x1b[" in seen  # a line that is drawn anew, as only a terminal gets


def test_a_first_run_says_that_it_compiles_and_needs_no_cache_of_its_own(tmp_path):
    unusable = saved(tmp_path / "file", "") / "cache"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(unusable), "TMPDIR": str(tmp_path)}
    for first in (True, False):
        with process("solve", INSTANCES / "tv/gym.json", "--json", env=environment) as running:
            printed, errors = running.communicate(timeout=120)
        assert json.loads(printed)["status"] == "optimal"
        assert ("compiling the search kernels" in errors) == first
    assert not list(INSTANCES.parent.glob("cpsched/**/*.nbi"))


def test_help_and_check_load_no_solver(tmp_path):
    instance = cpsched.read(INSTANCES / "exam/small.in")
    cpsched.write(instance, briefly(instance).solution, plan := tmp_path / "plan.sol")
    for arguments in (["--help"], ["--version"], ["check", INSTANCES / "exam/small.in", plan]):
        command = [sys.executable, "-X", "importtime", "-m", "cpsched", *arguments]
        imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        assert "click" in imports
        assert not any(heavy in imports for heavy in ("ortools", "numba", "numpy"))


@pytest.mark.parametrize("way", ["flag", "KeyboardInterrupt", "SIGINT"])
@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_stopping_the_library(capfd, way, method):
    instance, stop, seen = cpsched.read(CONFERENCE[0]), threading.Event(), []

    def on_progress(progress):
        if progress.solution is not None and not seen:
            seen.append(progress.objective)
            if way == "KeyboardInterrupt":
                raise KeyboardInterrupt
            stop.set() if way == "flag" else signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    try:
        result = cpsched.solve(instance, 3600, method=method, on_progress=on_progress, stop=stop)
        assert [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)] == handlers
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.objective >= seen[0]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", ["auto", pytest.param("cpsat", marks=pytest.mark.thorough)])
@pytest.mark.parametrize("instance", [EXAMS, CONFERENCE, (INSTANCES / "tv/gym.json", "--partial")], ids=range(3))
def test_a_work_limit_repeats_exactly(tmp_path, instance, method):
    options = ("--workers", 1, "--seed", 7, "--work-limit", 0.4, "--method", method, "--json")
    with (
        process("solve", *instance, *options, "-o", tmp_path / "a", env=os.environ | {"PYTHONHASHSEED": "1"}) as one,
        process("solve", *instance, *options, "-o", tmp_path / "b", env=os.environ | {"PYTHONHASHSEED": "2"}) as other,
    ):
        results = [json.loads(running.communicate(timeout=120)[0]) | {"seconds": 0} for running in (one, other)]
    assert results[0] == results[1]
    if method == "auto" or results[0]["objective"] is not None:
        assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
