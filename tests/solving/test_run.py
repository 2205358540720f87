"""A run whose surroundings fail, and one that has nothing left to gain."""

import subprocess
import sys

import pytest
from helpers import INSTANCES, answer, command
from ortools.sat.python import cp_model

import cpsched
from cpsched.exam.generate import generate

EXAMS = (INSTANCES / "exam/faculty.csv", "--slots", 18)


def test_an_internal_error_has_its_own_status_and_keeps_the_schedule(tmp_path, monkeypatch):
    monkeypatch.setattr("cpsched.exam.search.tournament.Tournament.play", lambda self, length: 1 / 0)
    result = command("solve", *EXAMS, "--work-limit", 1, "-o", tmp_path / "plan.csv")
    assert (result.exit_code, "Please report it" in result.stderr, "Traceback" in result.stderr) == (4, True, False)
    assert answer("check", EXAMS[0], tmp_path / "plan.csv", *EXAMS[1:])["valid"]


def test_solving_in_a_thread_that_is_not_joined():
    path = str(INSTANCES / "conference/meetup.json")
    script = f"""import threading, time, cpsched
def work():
    time.sleep(0.2)
    print(cpsched.solve(cpsched.read({path!r})).status)
threading.Thread(target=work).start()"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert (ended.stdout, ended.stderr) == ("optimal\n", "")


@pytest.mark.parametrize("name", ["exam/small.in", "conference/meetup.json", "tv/cafe.json"])
@pytest.mark.parametrize("in_time", [True, False])
def test_a_wrong_infeasible_from_presolve(monkeypatch, name, in_time):
    solve = cp_model.CpSolver.solve

    def faulty(solver, model, callback=None):
        if not solver.parameters.cp_model_presolve and in_time:
            return solve(solver, model, callback)
        solve(solver, cp_model.CpModel())
        return cp_model.INFEASIBLE if solver.parameters.cp_model_presolve else cp_model.UNKNOWN

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)
    result = cpsched.solve(cpsched.read(INSTANCES / name), method="cpsat", workers=1, work_limit=1)
    assert (result.solution is not None, result.status == "unknown") == (in_time, not in_time)
    assert ("unconfirmed" in " ".join(result.explanation)) != in_time


def test_searches_that_agree_end_a_run_without_a_limit(monkeypatch):
    monkeypatch.setattr("cpsched.exam.solve.DOLL_EXAMS", 0)
    monkeypatch.setattr("cpsched.exam.solve.BOUND_SHARE", 0.001)
    monkeypatch.setattr("cpsched.solving.population.TRIAL_SHARE", 0.001)
    instance = generate(1, exams=16, students=60, slots=9)
    assert cpsched.solve(instance).details["agreeing_searches"] >= 8
    assert "agreeing_searches" not in cpsched.solve(instance, 1).details


@pytest.mark.parametrize("option", [("--gap-rel", 0.3), ("--gap-abs", 40)])
def test_the_options_of_akplan(option):
    result = answer("solve", INSTANCES / "conference/forum.json", "--timelimit", 3600, "--threads", 1, *option)
    assert (result["status"], result["interrupted"]) == ("feasible", False)
    assert result["gap"] <= 0.3 if option[0] == "--gap-rel" else result["bound"] - result["objective"] <= 40


def test_a_weak_bound_is_not_given_as_a_gap():
    printed = command("solve", *EXAMS, "--work-limit", 0.02).stdout
    assert ("too weak" in printed, "gap" in printed) == (True, False)
