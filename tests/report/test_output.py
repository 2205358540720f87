"""Plans out, and back in."""

import csv
from datetime import UTC, datetime

import icalendar
import openpyxl
import pytest
from helpers import BRIEFLY, INSTANCES, briefly, command, refusal
from hostile import NAMES, hostile_instance

import cpsched

PROBLEMS = ["tv", "conference", "exam"]


@pytest.mark.parametrize("suffix", [".out", ".json", ".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_names_survive_being_read_back(tmp_path, problem, suffix):
    instance = hostile_instance(problem)
    solution = briefly(instance).solution
    cpsched.write(instance, solution, path := tmp_path / f"plan{suffix}")
    again = cpsched.read_solution(instance, path)
    assert cpsched.check(instance, again) == cpsched.check(instance, solution)
    assert cpsched.check(instance, again).valid


@pytest.mark.parametrize("problem", PROBLEMS)
def test_names_stay_text(tmp_path, problem):
    instance = hostile_instance(problem)
    solution = briefly(instance).solution
    for suffix in ("csv", "xlsx", "ics"):
        cpsched.write(instance, solution, tmp_path / f"plan.{suffix}", timezone="UTC")
    cells = [cell for row in csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "plan.xlsx").active for cell in row]
    assert {cell.value for cell in cells} >= set(NAMES)
    assert {cell.data_type for cell in cells} <= {"s", "n", "d"}
    events = icalendar.Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events
    assert sorted(str(event["summary"]) for event in events) == sorted(NAMES)


def test_a_calendar_needs_a_zone_and_dates(tmp_path):
    path, weekend = tmp_path / "plan.ics", INSTANCES / "conference/weekend"
    assert "--timezone" in refusal("solve", weekend, "-o", path)
    assert "needs dates" in refusal("solve", INSTANCES / "exam/small.in", "-o", path)
    assert command("solve", weekend, "-o", path, "--timezone", "Europe/Berlin", *BRIEFLY).exit_code == 0
    (opening,) = (e for e in icalendar.Calendar.from_ical(path.read_bytes()).events if e["summary"] == "Opening")
    assert (opening.start, opening.end) == tuple(datetime(2027, 5, 15, hour, tzinfo=UTC) for hour in (8, 9))
