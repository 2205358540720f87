"""Files that a release wrote still open. The samples in `formats/` are never regenerated."""

import shutil

import pytest
from helpers import INSTANCES, ROOT, answer, command

SAMPLES = ROOT / "tests/formats"
OPTIMA = {"tv": ("cafe.json", 800), "conference": ("meetup.json", 13.416667), "exam": ("small.in", 183)}


@pytest.mark.parametrize("plan", sorted(SAMPLES.glob("*/*.*")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_plans(plan):
    name, optimum = OPTIMA[plan.stem]
    verdict = answer("check", INSTANCES / plan.stem / name, plan)
    assert (verdict["violations"], verdict["objective"]) == ([], pytest.approx(optimum))


def test_a_batch_resumes(tmp_path):
    out = shutil.copytree(SAMPLES / "1/batch", tmp_path / "out")
    assert command("batch", INSTANCES / "tv/cafe.json", "--out-dir", out).exit_code == 0
    assert (out / "runs.jsonl").read_bytes() == (SAMPLES / "1/batch/runs.jsonl").read_bytes()
