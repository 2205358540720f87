import pytest
from helpers import BRIEFLY, INSTANCES, answer, refusal, saved

SMALL = INSTANCES / "exam/small.exam"
PARTS = (
    "two_in_a_row",
    "two_in_a_day",
    "period_spread",
    "mixed_durations",
    "front_load",
    "period_penalty",
    "room_penalty",
)


@pytest.mark.parametrize(("number", "cost"), list(enumerate([6207, 535, 13459, 15649, 4227, 26730, 5508, 8716], 1)))
def test_the_given_solutions(public, number, cost):
    folder = public / "exam/itc2007"
    verdict = answer("check", folder / f"set{number}.exam", folder / f"solutions/set{number}.sln")
    assert (verdict["violations"], verdict["objective"], sum(verdict[part] for part in PARTS)) == ([], cost, cost)


def test_each_part_by_hand(tmp_path):
    verdict = answer("check", SMALL, saved(tmp_path / "plan.sln", "3, 1\n0, 0\n2, 0\n0, 0\n1, 0\n"))
    assert (verdict["violations"], [verdict[part] for part in PARTS]) == ([], [7, 10, 5, 10, 5, 2, 4])


@pytest.mark.parametrize("name", ["plan.sln", "plan.sol", "plan.json", "plan.csv"])
def test_a_timetable_is_read_back(tmp_path, name):
    result = answer("solve", SMALL, "-o", tmp_path / name, *BRIEFLY)
    verdict = answer("check", SMALL, tmp_path / name)
    assert (verdict["valid"], verdict["objective"], verdict["exam_rooms"]) == (True, result["objective"], 5)


def test_a_file_that_is_cut_off_anywhere(tmp_path):
    text = SMALL.read_text().rstrip()
    for length in range(10, len(text), 7):
        assert "cut.exam: line " in refusal("solve", saved(tmp_path / "cut.exam", text[:length]))


def test_a_rule_about_an_unknown_exam(tmp_path):
    path = saved(tmp_path / "bad.exam", SMALL.read_text().replace("0, AFTER, 1", "0, AFTER, 9"))
    assert "line 16: there is no exam 9" in refusal("solve", path)
