from xml.etree import ElementTree

import pytest
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, refusal
from hostile import hostile_instance
from lxml import etree

import cpsched

OURS = INSTANCES / "conference/schedule.xml"


def events(path):
    root = ElementTree.parse(path).getroot()
    return {
        e.get("id"): (e.findtext("duration"), e.findtext("title"), [p.get("id") for p in e.iter("person")])
        for e in root.iter("event")
    }


def test_a_schedule_as_an_instance_a_plan_and_an_output(tmp_path):
    instance = cpsched.read(OURS)
    assert (len(instance.sessions), len(instance.rooms), instance.tracks) == (7, 2, ["Gardens", "Repair"])
    assert answer("check", OURS, OURS)["violations"] == [
        "Speaker 2 is booked for both Seed saving and Bike repair at 2027-05-15 10:30."
    ]
    result = answer("solve", OURS, "--initial", OURS, "--keep", "-o", tmp_path / "schedule.xml", "--work-limit", 2)
    assert len(result["moved"]) == 1
    assert events(tmp_path / "schedule.xml") == events(OURS)
    assert answer("check", OURS, tmp_path / "schedule.xml")["valid"]


def test_it_needs_dates(tmp_path):
    assert "needs dates" in refusal(
        "solve", INSTANCES.parent / "tests/cases/conference/no-end-lunch", "-o", tmp_path / "s.xml"
    )


def test_the_published_clashes_of_fosdem(public):
    path = public / "conference/frab/fosdem2020.xml"
    verdict = answer("check", path, path)
    assert ["booked for both" in sentence for sentence in verdict["violations"]] == [True] * 3
    assert (verdict["track_overlap"], verdict["track_rooms"]) == (0, 80)


def test_the_figures_of_debconf(public):
    verdict = answer("check", *[public / "conference/frab/debconf23.xml"] * 2)
    assert (verdict["valid"], verdict["track_overlap"], verdict["track_rooms"]) == (True, 355, 65)


@pytest.mark.parametrize(
    "name",
    ["frab/fosdem2020.xml", "frab/debconf23.xml", "frab/camp2019.json", "ours", "weekend", "garden-days", "hostile"],
)
def test_what_is_written_is_valid(public, tmp_path, name):
    output = tmp_path / "schedule.xml"
    if name == "hostile":
        cpsched.write(instance := hostile_instance("conference"), briefly(instance).solution, output)
    elif name.startswith("frab"):
        command("report", *[public / "conference" / name] * 2, "-o", output)
        assert answer("check", public / "conference" / name, output) == answer(
            "check", *[public / "conference" / name] * 2
        )
    else:
        command("solve", OURS if name == "ours" else INSTANCES / "conference" / name, "-o", output, *BRIEFLY)
    written = etree.parse(output)
    for tag in ("subtitle", "venue", "city", "day_change") if "fosdem" in name else ():  # its own, and not the schema's
        written.find("conference").remove(written.find(f"conference/{tag}"))
    etree.XMLSchema(file=str(public / "conference/frab/schedule.xml.xsd")).assertValid(written)
