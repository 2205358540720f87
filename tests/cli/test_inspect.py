import pytest
from helpers import CASES, INSTANCES, answer, command, refusal, saved

import cpsched


def test_each_table_and_column_is_accounted_for():
    path = CASES / "exam/wrong-exam-column/programme.csv"
    account = answer("inspect", path)
    assert account == cpsched.inspect(path).as_dict() | {"exit": 0}
    assert [(c["role"], c["sample"][0]) for c in account["tables"][0]["columns"]] == [
        ("student", "S1"),
        (None, "BSc Biology"),
        ("exam", "BIO101"),
        ("title", "Cells"),
    ]
    assert account["names"]["exams"] == ["BIO101", "BIO102", "HIS101"]
    assert "Module Code   exam      'BIO101'" in command("inspect", path).stdout


def test_a_guide_lists_what_settings_can_name():
    guide = answer("inspect", INSTANCES / "tv/guide.xml")["guide"]
    assert guide["days"][0]["date"] == "2027-05-14"
    assert ["Town News"] in [channel["names"] for channel in guide["channels"]]
    assert "sports" in [entry["genre"] for entry in guide["genres"]]
    assert "Town News" in command("inspect", INSTANCES / "tv/guide.xml").stdout


def test_a_refused_input_is_shown_as_far_as_it_was_read(tmp_path):
    account = answer("inspect", saved(tmp_path / "e.csv", "Wer,Was\n1,Kunst\n"))
    assert (account["exit"], "--column" in account["error"], account["tables"][0]["columns"][1]["sample"]) == (
        2,
        True,
        ["Kunst"],
    )


@pytest.mark.parametrize("problem", ["tv", "conference", "exam", "academic"])
def test_a_template_solves_as_it_stands(tmp_path, problem):
    path = tmp_path / ("venue.toml" if problem == "tv" else "template.xlsx")
    assert command("template", problem, "-o", path).exit_code == 0
    result = command("solve", *([INSTANCES / "tv/guide.xml", "--settings"] if problem == "tv" else []), path, "-q")
    assert (result.exit_code, result.stderr, f"{problem}: optimal" in result.stdout) == (0, "", True)
    saved(path, "my work")
    assert "exists already" in refusal("template", problem, "-o", path)


def test_every_commented_setting_is_valid(tmp_path):
    command("template", "tv", "-o", tmp_path / "a.toml")
    lines = (tmp_path / "a.toml").read_text().splitlines()[3:]
    text = "\n".join(line.removeprefix("# ") for line in lines if not line.startswith("# screens"))
    assert answer("inspect", INSTANCES / "tv/guide.xml", "--settings", saved(tmp_path / "b.toml", text))["exit"] == 0


@pytest.mark.parametrize("name", ["solve", "check", "report", "inspect", "batch"])
def test_help_is_grouped_by_problem(name):
    printed = command(name, "--help").stdout
    assert (
        printed.index("TV:\n") < printed.index("--partial  ") < printed.index("Exams:\n") < printed.index("--slots N")
    )
    assert printed.count(f"Example: cpsched {name} ") == 4
