"""Conference inputs that were once misread, each with its right result."""

import json

import icalendar
import pytest
from helpers import BRIEFLY, CASES, INSTANCES, answer, briefly, command

import cpsched

CONFERENCE = CASES / "conference"


def solved(name, **options):
    """For each session: its start, its minutes and its room."""
    instance = cpsched.read(CONFERENCE / name, **options)
    result, found = briefly(instance, 1), {}
    for event in cpsched.problems.of_instance(instance).views.events(instance, result.solution):
        found[event.title] = f"{event.start:%d %H:%M}", (event.end - event.start).seconds // 60, event.location
    return found


def wishes(name):
    people = cpsched.read(CONFERENCE / name).people
    return {
        p.name: own for p in people if (own := {w.session: w.score for w in p.interests.values() if not w.required})
    }


@pytest.mark.parametrize(
    "name",
    [
        "cospeakers-and",
        "cospeakers-comma",
        "cospeakers-newline",
        "speaker-1-2",
        "speaker-names-header",
        "pretalx-headers",
    ],
)
def test_a_speaker_with_two_talks_and_one_slot(name):
    result = answer("solve", CONFERENCE / name)
    assert result["status"] == "infeasible"
    assert result["explanation"][1:] == ["Ada Lim is required at Kites.", "Ada Lim is required at Maps."]


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("speakers-sheet", {"15"}),
        ("people-speaker-header", {"15"}),
        ("people-unavailable", {"15"}),
        ("date-need", {"16"}),
        ("either-day", {"15", "16"}),
    ],
)
def test_the_days_on_which_kites_may_run(name, days):
    instance = cpsched.read(CONFERENCE / name)
    needs = {*instance.sessions[0].time_needs, *instance.people[0].time_needs}
    assert {f"{slot.start:%d}" for slot in instance.slots if needs <= set(slot.labels)} == days


@pytest.mark.parametrize("name", ["either-day-attendee", "either-day-room", "label-typo-person"])
def test_every_wish_can_be_met(name):
    assert answer("solve", CONFERENCE / name)["objective"] == 1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("form-choices", {"Cy Fox": {"Kites": 2, "Maps": 1}}),
        ("form-choices-session", {"Cy Fox": {"Kites": 2, "Maps": 1}}),
        ("form-checkboxes", {"Cy Fox": {"Kites": 1, "Maps": 1}, "Di Poe": {"Kites": 1}, "Ed Orr": {"Maps": 1}}),
        ("form-first-last", {"Cy Fox": {"Kites": 1}, "Cy Orr": {"Maps": 1}}),
        ("vote-header", {"Cy Fox": {"Maps": 1}}),
        ("framadate", {"Cy Fox": {"Kites": 1, "Maps": 1}}),
        ("must", {"Cy Fox": {"Kites": 1}}),
        ("no-preferences", {}),
    ],
)
def test_wishes(name, expected):
    assert wishes(name) == expected


@pytest.mark.parametrize(
    ("name", "minutes"),
    [
        ("duration-hours", {"Kites": 60, "Maps": 120}),
        ("duration-mins-header", {"Kites": 120, "Maps": 60}),
        ("duration-hhmm", {"Kites": 45, "Maps": 25}),
        ("duration-minutes", {"Kites": 45, "Maps": 25}),
        ("uneven-slots", {"Kites": 45, "Maps": 25}),
        ("midnight", {"Kites": 120}),
        ("midnight-block", {"Kites": 120}),
        ("name-title-cols", {"Kites": 60, "Maps": 60}),
    ],
)
def test_sessions_are_published_with_their_true_lengths(name, minutes):
    assert {title: own[1] for title, own in solved(name).items()} == minutes


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("must", "'Need lunch?' was not used"),
        ("duration-minutes", "read as minutes"),
        ("same-title", "to have a session twice"),
        ("no-end-lunch", "10:00 and 15:00 were kept apart"),
        ("across-coffee", "may span the pause of 30 minutes"),
        ("akp-cap0/in.json", "capacity of 0"),
    ],
)
def test_what_is_said(caplog, name, said):
    cpsched.read(CONFERENCE / name)
    assert said in caplog.text


def test_rules_hold():
    assert [solved("midnight-sameday")[name][0] for name in ("Kites", "Maps")] == ["15 23:00", "16 00:00"]
    assert solved("expected-audience")["Kites"][2] == "Hall"
    assert [session.plenary for session in cpsched.read(CONFERENCE / "plenary").sessions] == [True, False]
    assert list(solved("akp-fixed-dropped/in.json", allow_unscheduled=True)) == ["Kites"]
    assert solved("akp-unsorted/in.json")["Kites"] < solved("akp-unsorted/in.json")["Maps"]
    assert answer("solve", CONFERENCE / "akp-minus1/in.json")["objective"] == 0


def test_published_times_stay_when_a_slot_is_added():
    case = CONFERENCE / "keep-slot-added"
    printed = command("solve", case / "in", "--initial", case / "old.csv", "--keep").stdout
    assert all(
        part in printed for part in ("2027-05-15 10:00      1  Kites", "2027-05-16 10:00      1  Maps", "0 moved")
    )


def test_two_years_share_no_uid(tmp_path):
    uids = set()
    for year in (2027, 2028):
        command("solve", CONFERENCE / f"ics-uid-{year}", "--timezone", "UTC", "-o", tmp_path / "plan.ics")
        uids |= {
            str(event["uid"]) for event in icalendar.Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events
        }
    assert len(uids) == 2


@pytest.mark.parametrize(
    "path", [CONFERENCE / "akp-duplabel/in.json", CONFERENCE / "no-preferences", INSTANCES / "conference/meetup.json"]
)
def test_what_the_importer_needs(tmp_path, path):
    command("solve", path, "-o", tmp_path / "plan.json", *BRIEFLY)
    echo = json.loads((tmp_path / "plan.json").read_text("utf-8"))["input"]
    assert echo["timeslots"]["info"]["duration"] == 1
    assert all(len(set(ak["time_constraints"])) == len(ak["time_constraints"]) for ak in echo["aks"])
