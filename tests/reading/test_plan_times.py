"""Published times survive edits, of the plan and of the slots."""

import csv
import shutil
from datetime import date

import icalendar
import pytest
from helpers import BRIEFLY, CASES, answer, command, refusal, saved

import cpsched

SLOTS = "Date,Start,End\n" + "".join(f"2027-06-{day:02},09:00,12:00\n" for day in range(7, 12))


@pytest.fixture
def office(tmp_path):
    saved(tmp_path / "in/enrolments.csv", "Student,Exam\nS1,Art\nS2,Law\nS3,Zoo\n")
    saved(tmp_path / "in/slots.csv", SLOTS)
    return tmp_path / "in"


def plan(office, suffix=".csv", witness=True, **edits):
    path = office.parent / f"plan{suffix}"
    cpsched.write(cpsched.read(office), cpsched.exam.Solution({"Art": 2, "Law": 3, "Zoo": 5}), path)
    if suffix == ".csv":
        rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
        rows[0] |= edits
        with path.open("w", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0])[: None if witness else -1], extrasaction="ignore")
            writer.writeheader()
            writer.writerows(rows)
    return path


def days(office, path):
    instance = cpsched.read(office)
    return [instance.slots[slot - 1].start.day for slot in cpsched.read_solution(instance, path).slots.values()]


@pytest.mark.parametrize("witness", [True, False])
@pytest.mark.parametrize(
    "edits",
    [
        {"Slot": "4"},
        {"Start": "2027-06-10 09:00"},
        {"Start": "10/06/2027 9:00", "End": "10/06/2027 12:00"},
        {"Slot": "4", "Start": ""},
    ],
)
def test_editing_either_column(office, witness, edits):
    assert days(office, plan(office, witness=witness, **edits)) == [10, 9, 11]


def test_two_edits_that_disagree(office):
    assert "no telling which is meant" in refusal("check", office, plan(office, Slot="1", Start="2027-06-10 09:00"))


@pytest.mark.parametrize(("suffix", "witness"), [(".csv", True), (".csv", False), (".xlsx", True), (".json", True)])
@pytest.mark.parametrize("slots", [SLOTS + "2027-06-04,09:00,12:00\n", SLOTS.replace("2027-06-07,09:00,12:00\n", "")])
def test_slots_added_or_removed(office, suffix, witness, slots):
    path = plan(office, suffix, witness)
    saved(office / "slots.csv", slots)
    assert days(office, path) == [8, 9, 11]


def test_an_exam_whose_slot_is_gone_has_moved(office):
    path = plan(office)
    saved(office / "slots.csv", SLOTS.replace("2027-06-08,09:00,12:00\n", ""))
    assert "Art is at 2027-06-08 09:00, when there is no slot" in answer("check", office, path)["violations"][0]
    assert [line[:22] for line in answer("solve", office, "--initial", path, "--keep")["moved"]] == [
        "Art: 2027-06-08 09:00,"
    ]


def test_a_conference_plan_in_json_goes_by_the_clock(tmp_path):
    folder = shutil.copytree(CASES / "conference/duration-hours", tmp_path / "in")
    rows = (folder / "slots.csv").read_text().splitlines()[1:]
    for lines in (rows, ["2027-05-15,09:30,10:00", *rows]):
        saved(
            folder / "slots.csv", "Slot,Date,Start,End\n" + "".join(f"{n},{line}\n" for n, line in enumerate(lines, 1))
        )
        keeping = ["--initial", tmp_path / "plan.json", "--keep"] if lines is not rows else []
        result = answer("solve", folder, *keeping, "-o", tmp_path / "plan.json", *BRIEFLY)
    instance = cpsched.read(folder)
    assert result["moved"] == []
    assert all("1" not in p.slots for p in cpsched.read_solution(instance, tmp_path / "plan.json").placements)


def test_a_revised_calendar(office, tmp_path):
    def published(path):
        assert command("report", office, path, "--timezone", "UTC", "-o", tmp_path / "plan.ics").exit_code == 0
        events = icalendar.Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events
        return {str(e["summary"]): (str(e["uid"]), int(e["sequence"]), e.start.date()) for e in events}

    before, revised = published(plan(office)), plan(office, Start="2027-05-31 09:00")
    saved(office / "slots.csv", SLOTS + "2027-05-31,09:00,12:00\n")
    after = published(revised)
    assert (after["Law"], after["Art"][0], after["Art"][2]) == (before["Law"], before["Art"][0], date(2027, 5, 31))
    assert after["Art"][1] > before["Art"][1]


def test_an_empty_calendar_is_not_written(tmp_path):
    result = command("solve", CASES / "tv/no-programmes/guide.xml", "-o", tmp_path / "plan.ics")
    assert ("no calendar is written" in result.stderr, (tmp_path / "plan.ics").exists()) == (True, False)


def test_a_start_that_is_typed_over(office):
    assert "'Mon 9:30' is not a time" in refusal("check", office, plan(office, Start="Mon 9:30"))
