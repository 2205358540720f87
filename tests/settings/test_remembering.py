"""Options are said once."""

import shutil
import tomllib

import icalendar
import pytest
from helpers import BRIEFLY, INSTANCES, answer, command, refusal, saved, tables

import cpsched

ENROLMENTS = "Wer,Was\nAda,Art\nAda,Law\nBo,Law\n"
COLUMNS = ("--column", "student=Wer", "--column", "exam=Was")


@pytest.fixture
def exams(tmp_path):
    path = saved(tmp_path / "summer.csv", ENROLMENTS)
    assert command("inspect", path, *COLUMNS, "--slots", 3, "--remember").exit_code == 0
    return path


@pytest.fixture
def guide(tmp_path):
    shutil.copy(INSTANCES / "tv/venue.toml", tmp_path)
    return shutil.copy(INSTANCES / "tv/guide.xml", tmp_path / "guide.xml")


def test_every_command_uses_them_and_says_so(exams, tmp_path):
    plan = tmp_path / "out/plan.csv"
    plan.parent.mkdir()
    for arguments in (
        ["solve", exams, "-o", plan],
        ["check", exams, plan],
        ["report", exams, plan, "-o", plan.with_suffix(".html")],
        ["inspect", exams],
        ["batch", exams, "--out-dir", tmp_path / "out"],
    ):
        result = command(*arguments)
        assert (result.exit_code, "summer.cpsched.toml: --column and --slots" in result.output) == (0, True)
    assert len(cpsched.read(exams).slots) == 3


def test_the_file_is_commented_toml_that_keeps_what_people_add(exams):
    path = exams.with_name("summer.cpsched.toml")
    assert "slots = 3 # The number of slots." in path.read_text()
    saved(path, path.read_text() + "# ask the dean\nSlots-Per-Day = 1\n")
    assert cpsched.remember(exams, slots_per_day=2, max_in_days=(3, 2), name='The "May" exams') == path
    assert "# ask the dean" in path.read_text()
    assert tomllib.loads(path.read_text()) == {
        "column": ["student=Wer", "exam=Was"],
        "slots": 3,
        "Slots-Per-Day": 2,
        "name": 'The "May" exams',
        "max_in_days": ["3/2"],
    }


def test_the_command_line_wins_and_is_not_remembered(exams):
    assert answer("solve", exams, "--slots", 2)["objective"] == 16
    assert answer("solve", exams)["objective"] == 8
    swapped = cpsched.read(exams, column={"exam": "Wer", "student": "Was"})
    assert list(swapped.exam) == ["Ada", "Bo"]
    assert list(cpsched.read(exams, column="exam=#2").exam) == ["Art", "Law"]


def test_a_remembered_flag_has_an_opposite(exams):
    assert answer("solve", exams, "--slots", 1, "--allow-clashes", "--remember")["exit"] == 0
    assert answer("solve", exams, "--no-allow-clashes")["status"] == "infeasible"


def test_a_folder_remembers_its_name_and_zone(tmp_path):
    folder = shutil.copytree(INSTANCES / "conference/weekend", tmp_path / "weekend")
    command("inspect", folder, "--name", "Spring Summit", "--timezone", "Asia/Tokyo", "--remember")
    result = command("solve", folder, *BRIEFLY, "-o", tmp_path / "plan.ics")
    assert ("weekend/cpsched.toml" in result.stderr, "not used" in result.stderr) == (True, False)
    assert (
        min(event.start.hour for event in icalendar.Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events)
        == 1
    )
    assert cpsched.read(folder).name == "Spring Summit"


def test_files_are_found_from_anywhere(tmp_path, monkeypatch):
    tables(tmp_path / "a", enrolments="Student,Exam\nAda,Art\n", times="Slot\n1\n2\n", halls="Room,Capacity\nHall,5\n")
    monkeypatch.chdir(tmp_path)
    cpsched.remember("a/enrolments.csv", slot_table="a/times.csv", table="rooms=a/halls.csv")
    instance = cpsched.read((tmp_path / "a").rename(tmp_path / "b") / "enrolments.csv")
    assert (len(instance.slots), list(instance.room)) == (2, ["Hall"])


def test_settings_names_another_file(exams, tmp_path):
    other = tmp_path / "tight.toml"
    assert "cannot be read" in refusal("solve", exams, "--settings", other)
    assert answer("solve", exams, "--settings", other, *COLUMNS, "--slots", 2, "--remember")["objective"] == 16
    assert "summer.cpsched.toml: not used" in command("solve", exams, "--settings", other).stderr
    assert [answer("solve", exams, *more)["objective"] for more in (["--settings", other], [])] == [16, 8]


def test_a_venue_is_remembered_and_never_written_to(guide, tmp_path):
    venue = tmp_path / "venue.toml"
    before = venue.read_bytes()
    expected = cpsched.read(guide, settings=venue, partial=True)
    cpsched.remember(guide, settings=venue, partial=True)
    assert cpsched.read(guide) == cpsched.read(guide, settings=venue) == expected
    assert venue.read_bytes() == before


def test_a_venue_can_stand_among_the_options(guide):
    saved(guide.with_name("guide.cpsched.toml"), 'opening = "19:00"\nby_the_hour = true\n[scores]\ndefault = 7\n')
    cpsched.remember(guide, screens=2)
    instance = cpsched.read(guide, by_the_hour=False)
    assert (instance.opening_time, len(instance.screens), instance.by_the_hour) == (1140, 2, False)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("slot = 4", "summer.cpsched.toml: slot: unknown key; the nearest is 'slots'"),
        ('seats = "many"', "summer.cpsched.toml: seats: expected a whole number"),
        ('spread = "weeks"', "summer.cpsched.toml: spread: expected one of slots and days"),
        ('timezone = "Mars"', "summer.cpsched.toml: timezone: unknown time zone"),
        ("partial = true", "--partial does not apply to exam problems (partial is set in"),
        ("max_per_day = 0", "(max_per_day is set in"),
        ('opening = "9:00"', "summer.cpsched.toml: opening: this is a venue's setting"),
        ("slots =", "summer.cpsched.toml: not valid TOML"),
    ],
)
def test_bad_settings_name_their_file(exams, line, message):
    path = exams.with_name("summer.cpsched.toml")
    saved(path, "\ufeff" + (path.read_text() + line).replace("\n", "\r\n"))
    assert message in refusal("solve", exams)


def test_what_is_refused_is_not_remembered(tmp_path):
    refusal("solve", saved(tmp_path / "summer.csv", ENROLMENTS), *COLUMNS, "--partial", "--remember")
    assert [path.name for path in tmp_path.iterdir()] == ["summer.csv"]
