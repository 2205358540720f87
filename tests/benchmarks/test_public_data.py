"""Known values on the public instances. These skip where the data is absent."""

import pytest
from helpers import answer, briefly

import cpsched
from benchmarks.catalogue import read_catalogue

pytestmark = pytest.mark.thorough


def test_proven_optima(public):
    rows = [row for row in read_catalogue(public) if row.kind.endswith("optimal") and not row.options]
    assert len(rows) > 14
    for row in rows:
        result = cpsched.solve(cpsched.read(row.path))
        assert (result.status, result.objective) == ("optimal", pytest.approx(row.objective, abs=1e-6)), row.name


@pytest.mark.parametrize(("name", "optimum"), [("toy", 510), ("croatia_tv", 2220), ("usa_tv", 3601)])
def test_partial_optima(public, name, optimum):
    result = cpsched.solve(cpsched.read(public / f"tv/{name}.json", partial=True))
    assert (result.status, result.objective) == ("optimal", optimum)


def test_published_tv_schedules(public):
    guide, folder = public / "tv/germany_tv.json", public / "tv/solutions"
    verdict = answer("check", guide, folder / "germany_tv_partial_1608.json", "--partial")
    assert (verdict["exit"], verdict["objective"]) == (0, 1608)
    verdict = answer("check", guide, folder / "germany_tv_invalid.json", "--partial")
    assert verdict["exit"] == 1
    assert all(any(fault in sentence for sentence in verdict["violations"]) for fault in ("off air", "only once"))


@pytest.mark.parametrize(("name", "cost"), [("instance01", 96003), ("instance07", 29596)])
def test_published_timetables(public, name, cost):
    verdict = answer("check", public / f"exam/polito/{name}.exm", public / f"exam/polito/{name}_best.sol")
    assert (verdict["valid"], verdict["objective"]) == (True, cost)


def test_the_spread_bound(public):
    assert briefly(cpsched.read(public / "exam/toronto/sta-f-83.stu", slots=13)).bound >= 92_900


def test_an_untidy_guide_gets_one_warning_of_each_kind(public, caplog):
    cpsched.read(public / "tv/ipko16.json")
    assert [("midnight" in m, "overlapping" in m) for m in caplog.messages] == [(True, False), (False, True)]


def test_every_conference_export_is_solved_and_read_back(public, tmp_path):
    for path in sorted(public.glob("conference/*.json")):
        instance = cpsched.read(path)
        result = briefly(instance, 0.2)
        for plan in (tmp_path / "plan.json", tmp_path / "plan.csv"):
            cpsched.write(instance, result.solution, plan)
            verdict = cpsched.check(instance, cpsched.read_solution(instance, plan))
            assert (verdict.violations, verdict.objective) == ([], result.objective), path.name
