"""Files that a release wrote still open. The samples in `formats/` are never regenerated."""

import shutil

import pytest
from helpers import INSTANCES, ROOT, answer, command

import cpsched

SAMPLES = ROOT / "tests/formats"
OPTIMA = {"tv": ("cafe.json", 800), "conference": ("meetup.json", 13.416667), "exam": ("small.in", 183)}


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("1/*.*")), ids=lambda path: path.name)
def test_plans_of_version_1(plan):
    name, optimum = OPTIMA[plan.stem]
    verdict = answer("check", INSTANCES / plan.stem / name, plan)
    assert (verdict["violations"], verdict["objective"]) == ([], pytest.approx(optimum))


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("2/*.*")), ids=lambda path: path.name)
def test_plans_of_version_2(plan):
    (instance,) = SAMPLES.glob(f"2/inputs/{plan.stem}.*")
    verdict = answer("check", instance, plan, *["--screens", 2] * (plan.stem == "tv"))
    optimum = {"exam": 50, "itc": 23, "tv": 1356, "conference": 0 if plan.suffix == ".xml" else 2.5}[plan.stem]
    assert (verdict["violations"], verdict["objective"]) == ([], optimum)
    if plan.stem == "exam":
        assert verdict["exam_rooms"] == 7


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("3/*.*")), ids=lambda path: path.name)
def test_plans_and_settings_of_version_3(plan):
    instance = cpsched.read(SAMPLES / ("3/settings/guide.xml" if plan.stem == "tv" else f"2/inputs/{plan.stem}.xlsx"))
    solution = cpsched.read_solution(instance, plan)
    verdict = cpsched.check(instance, solution)
    optimum = {"exam": 50, "tv": 655, "conference": 0 if plan.suffix == ".xml" else 2.5}[plan.stem]
    assert (verdict.violations, verdict.objective, len(solution.pinned)) == ([], optimum, plan.suffix != ".xml")
    if plan.stem == "exam":
        assert {name: len(seats) for name, seats in solution.seats.items()} == instance.sizes
    if plan.stem != "tv":
        assert len(solution.tags) == {"exam": 7, "conference": 6}[plan.stem]


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("3/programme/plan.*")), ids=lambda path: path.name)
def test_breaks_blocks_and_repeats_of_version_3(plan):
    instance = cpsched.read(SAMPLES / "3/programme/in")
    solution = cpsched.read_solution(instance, plan)
    verdict = cpsched.check(instance, solution)
    assert (verdict.violations, verdict.details["second_goal"], len(solution.breaks)) == ([], 32, 5)
    assert solution.tags.keys() >= {"Bees", "Ants", "Grafting", "Grafting (2)"}


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("3/exam-day/plan.*")), ids=lambda path: path.name)
def test_arrangements_and_duties_of_version_3(plan):
    instance = cpsched.read(SAMPLES / "3/exam-day/in")
    solution = cpsched.read_solution(instance, plan)
    verdict = cpsched.check(instance, solution)
    assert (verdict.violations, verdict.objective, verdict.details["disturbed"]) == ([], 657, 0)
    assert len(solution.duties) == verdict.details["duties"] > 0


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("2/bar/plan.*")), ids=lambda path: path.name)
def test_copies_gaps_and_a_missing_title_of_version_2(plan):
    result = command("check", SAMPLES / "2/bar/guide.xml", plan, "--settings", SAMPLES / "2/bar/venue.toml", "-q")
    assert (result.exit_code, result.stderr.count("warning")) == (0, plan.suffix == ".xlsx")  # Staff lacks the new name
    assert "earns nothing, as it is the same event" in result.stdout


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("3/bar/plan.*")), ids=lambda path: path.name)
def test_days_instructions_and_shared_screens_of_version_3(plan, caplog):
    instance = cpsched.read(SAMPLES / "3/bar/guide.xml", settings=SAMPLES / "3/bar/venue.toml")
    solution = cpsched.read_solution(instance, plan)
    verdict = cpsched.check(instance, solution)
    assert (verdict.violations, verdict.objective, len(solution.showings), caplog.text) == ([], 1525, 6, "")


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("3/academic/plan.*")), ids=lambda path: path.name)
def test_papers_in_sessions_of_version_3(plan):
    instance = cpsched.read(SAMPLES / "3/academic/in.xlsx")
    solution = cpsched.read_solution(instance, plan)
    verdict = cpsched.check(instance, solution)
    assert (verdict.violations, verdict.objective, len(solution.tags), len(solution.breaks)) == ([], 0, 9, 2)


def test_a_batch_resumes(tmp_path):
    out = shutil.copytree(SAMPLES / "1/batch", tmp_path / "out")
    assert command("batch", INSTANCES / "tv/cafe.json", "--out-dir", out).exit_code == 0
    assert (out / "runs.jsonl").read_bytes() == (SAMPLES / "1/batch/runs.jsonl").read_bytes()
