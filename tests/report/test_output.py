"""Plans out, and back in."""

import csv
from datetime import UTC, datetime
from pathlib import Path

import icalendar
import openpyxl
import pytest
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, refusal, saved
from hostile import NAMES, hostile_instance

import cpsched
from cpsched.core.files import Destination

PROBLEMS = ["tv", "conference", "exam", "academic"]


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


@pytest.mark.parametrize("suffix", [".m3u", ".M3U8", ".pdf", ".docx", ".odt", ".yaml", ".jpg"])
def test_a_suffix_of_another_format_is_refused(tmp_path, suffix):
    assert "are not written" in refusal("solve", INSTANCES / "tv/cafe.json", "-o", tmp_path / f"plan{suffix}")
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def open_in_excel(monkeypatch):
    """The names of the files that cannot be replaced."""
    names, replace = {"plan.xlsx"}, Path.replace

    def refuse(path, target):
        if target.name in names:
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)
    return names


def test_a_result_is_saved_beside_a_file_that_is_open(tmp_path, open_in_excel):
    cafe, others = INSTANCES / "tv/cafe.json", [saved(tmp_path / name, "mine") for name in ("plan.xlsx", "plan-2.xlsx")]
    result = answer("solve", cafe, "-o", tmp_path / "plan.xlsx")
    assert (result["exit"], result["saved_as"]) == (0, str(tmp_path / "plan-3.xlsx"))
    assert answer("check", cafe, result["saved_as"])["objective"] == result["objective"]
    assert f"Saved as {tmp_path / 'plan-4.xlsx'}" in command("report", cafe, result["saved_as"], "-o", others[0]).stderr
    assert [path.read_text() for path in others] == ["mine", "mine"]


def test_one_spare_file_serves_a_run_until_the_output_is_free(tmp_path, open_in_excel):
    destination = Destination(tmp_path / "plan.xlsx")
    assert {destination.write(data).name for data in (b"1", b"2")} == {"plan-2.xlsx"}
    open_in_excel.clear()
    assert [destination.write(b"3")] == list(tmp_path.iterdir()) == [tmp_path / "plan.xlsx"]


@pytest.mark.parametrize("name", ["tv/cafe.json", "conference/garden-days", "exam/office"])
def test_every_sheet_prints_one_page_wide_under_its_header(tmp_path, name):
    instance = cpsched.read(INSTANCES / name)
    cpsched.write(instance, briefly(instance).solution, path := tmp_path / "plan.xlsx")
    sheets = [sheet for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]
    setups = {(s.sheet_properties.pageSetUpPr.fitToPage, s.page_setup.fitToHeight, s.print_title_rows) for s in sheets}
    assert setups == {(True, 0, "$1:$1")}


def test_text_that_looks_like_markup_or_an_escape_comes_back_from_a_workbook(tmp_path):
    names = ["A_x000d_B", "</t></is></c>&amp;", "_X0041_"]
    instance = cpsched.exam.Instance(exams=map(cpsched.exam.Exam, names), students=[], slots=1)
    plan = cpsched.exam.Solution(dict.fromkeys(names, 1))
    assert cpsched.read_solution(instance, cpsched.write(instance, plan, tmp_path / "plan.xlsx")) == plan
