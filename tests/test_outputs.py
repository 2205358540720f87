"""Plans out, and back in."""

import csv
import json
import shutil
from datetime import UTC, datetime

import icalendar
import openpyxl
import pytest
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, edited, refusal, saved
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
    assert {cell.data_type for cell in cells} <= {"s", "n"}
    events = icalendar.Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events
    assert sorted(str(event["summary"]) for event in events) == sorted(NAMES)


def test_a_calendar_needs_a_zone_and_dates(tmp_path):
    path, weekend = tmp_path / "plan.ics", INSTANCES / "conference/weekend"
    assert "--timezone" in refusal("solve", weekend, "-o", path)
    assert "needs dates" in refusal("solve", INSTANCES / "exam/small.in", "-o", path)
    assert command("solve", weekend, "-o", path, "--timezone", "Europe/Berlin", *BRIEFLY).exit_code == 0
    (opening,) = (e for e in icalendar.Calendar.from_ical(path.read_bytes()).events if e["summary"] == "Opening")
    assert (opening.start, opening.end) == tuple(datetime(2027, 5, 15, hour, tzinfo=UTC) for hour in (8, 9))


def test_the_json_that_akplanning_imports(tmp_path):
    def untidy(document):
        document["participants"][0]["preferences"] *= 2
        document["participants"][0]["info"]["name"] = None

    source = edited(INSTANCES / "conference/meetup.json", tmp_path / "export.json", untidy)
    assert command("solve", source, "-o", tmp_path / "plan.json", *BRIEFLY).exit_code == 0
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    assert plan.keys() == {"scheduled_aks", "input"}
    assert plan["input"].keys() == {"aks", "rooms", "participants", "timeslots", "info"}
    assert all(e.keys() == {"ak_id", "room_id", "timeslot_ids", "participant_ids"} for e in plan["scheduled_aks"])
    person = plan["input"]["participants"][0]
    assert person["info"]["name"] == ""
    assert len(person["preferences"]) == len({wish["ak_id"] for wish in person["preferences"]})


def test_a_plan_edited_by_hand_gets_its_clash_named(tmp_path):
    office, path = INSTANCES / "exam/office.xlsx", tmp_path / "plan.xlsx"
    command("solve", office, "-o", path, *BRIEFLY)
    book = openpyxl.load_workbook(path)
    rows = {row[0].value: row for row in book.active}
    rows["Algebra"][1].value = rows["Analysis"][1].value
    book.save(path)
    verdict = answer("check", office, path)
    assert (verdict["exit"], verdict["valid"]) == (1, False)
    assert any("Algebra and Analysis clash" in sentence for sentence in verdict["violations"])
    assert command("report", office, path, "-o", tmp_path / "plan.html").exit_code == 1
    assert "Algebra and Analysis clash" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_a_late_change_to_exams_moves_one(tmp_path):
    office, plan = shutil.copytree(INSTANCES / "exam/office", tmp_path / "office"), tmp_path / "plan.csv"
    command("solve", office, "-o", plan, *BRIEFLY)
    slots = cpsched.read_solution(cpsched.read(office), plan).slots
    (office / "enrolments.csv").write_text((office / "enrolments.csv").read_text() + "S999,Pottery\n")
    others = "; ".join(str(slot) for slot in range(1, 11) if slot != slots["Genetics"])
    saved(office / "exams.csv", f"exam,allowed\nGenetics,{others}\n")
    result = answer("solve", office, "--initial", plan, "--keep", "-o", plan, "--work-limit", 1)
    assert [line.split(":")[0] for line in result["moved"]] == ["Genetics"]
    assert answer("check", office, plan)["valid"]


def test_a_late_change_to_a_conference_moves_only_what_it_must(tmp_path):
    weekend, plan = shutil.copytree(INSTANCES / "conference/weekend", tmp_path / "weekend"), tmp_path / "plan.xlsx"
    command("solve", weekend, "-o", plan, *BRIEFLY)
    old = cpsched.read_solution(cpsched.read(weekend), plan)
    (weekend / "rooms.csv").write_text((weekend / "rooms.csv").read_text().replace("Library", "Annex"))
    result = answer("solve", weekend, "--initial", plan, "--keep", "--work-limit", 1)
    assert {line.split(":")[0] for line in result["moved"]} == {
        p.session for p in old.placements if p.room == "Library"
    }


@pytest.mark.parametrize("name", ["tv/gym.json", "conference/forum.json", "exam/office"])
def test_an_initial_plan_is_never_made_worse(name):
    instance = cpsched.read(INSTANCES / name)
    good = briefly(instance, 0.5)
    again = briefly(instance, 0.001, initial=good.solution, seed=1)
    assert (again.objective - good.objective) * (-1 if name.startswith("exam") else 1) >= 0


@pytest.mark.parametrize(("problem", "name"), [("tv", "g.json"), ("conference", "c.json"), ("exam", "e.in")])
def test_generated_instances_repeat_and_have_a_schedule(tmp_path, problem, name):
    paths = [tmp_path / f"{n}{name}" for n in range(3)]
    for path, seed in zip(paths, (4, 4, 5)):
        assert command("generate", problem, "-o", path, "--seed", seed).exit_code == 0
    assert paths[0].read_bytes() == paths[1].read_bytes() != paths[2].read_bytes()
    assert answer("solve", paths[0], *BRIEFLY)["exit"] == 0
