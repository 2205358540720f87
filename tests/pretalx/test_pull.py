"""What becomes of an event in the input."""

import openpyxl
import pytest
from helpers import answer, command, refusal
from pretalx_stand_in import at, hours, slot

import cpsched
from cpsched.conference.programme import speakers_of


def pull(pretalx, *options):
    result = command("pretalx", "pull", pretalx.url, "-o", "event.xlsx", *options)
    assert result.exit_code == 0, result.stderr
    return cpsched.read("event.xlsx"), result.stderr


def open_times(instance, thing):
    own = [slot for slot in instance.slots if set(thing.time_needs) <= set(slot.labels)]
    return f"{own[0].start:%H:%M}-{own[-1].end:%H:%M}" if own else ""


def test_talks_speakers_rooms_and_breaks(pretalx):
    instance, _ = pull(pretalx)
    assert [(s.id, s.minutes, s.track, s.role) for s in instance.sessions] == [
        ("SEEDS", 30, "Garden", ""),
        ("SOIL", 45, "Garden", ""),
        ("BEES", 30, "Garden", ""),
        ("BEES (2)", 30, "Garden", ""),
        ("LUNCH", 30, "Garden", ""),
    ]
    assert (instance.name, instance.timezone) == ("Gartentag", "Europe/Berlin")
    assert instance.session["SEEDS"].abstract.split() == ["=1+1", "<b>Which", "keep?</b>"]
    assert [(room.id, room.name, room.capacity, open_times(instance, room)) for room in instance.rooms] == [
        ("7", "Hall", 90, "09:00-13:00"),
        ("3", "Werkstatt", -1, "10:00-11:00"),
    ]
    assert [open_times(instance, own) for own in instance.people] == ["12:00-13:00", "09:00-13:00", "09:00-11:00"]
    assert [speakers_of(instance, code) for code in ("SEEDS", "SOIL", "BEES")] == [
        ["Speaker, First & Co"],
        ["Speaker Two"],
        ["Speaker Two [S3]"],
    ]
    assert [(own.name, f"{own.start:%H:%M}", own.length) for own in instance.breaks] == [("Tea", "11:30", 30)]


@pytest.mark.parametrize("name", ["now.csv", "now.xlsx"])
def test_the_places_are_a_plan_also_at_odd_times(pretalx, name):
    instance, _ = pull(pretalx, "--plan", name)
    plan = cpsched.read_solution(instance, name)
    assert {p.session: (p.room, p.slots[0]) for p in plan.placements} == {
        "SEEDS": ("7", "2027-06-10 09:00"),
        "SOIL": ("7", "2027-06-10 09:10"),
    }
    assert len(answer("solve", "event.xlsx", "--initial", name, "--keep", "--work-limit", 1)["moved"]) == 1


def test_what_is_in_one_room_only_closes_that_room(pretalx):
    pretalx.lists["rooms"][1]["availabilities"] = [hours("09:00", "13:00")]
    pretalx.slots += [slot(7, None, 3, "09:00", "10:00"), slot(8, "NOPE", 3, "12:00", "12:30")]
    pretalx.slots.append(slot(9, None, 3, "11:00", "11:30", slot_type="blocker"))
    pretalx.slots.append(slot(10, None, 3, "12:45", "13:00", description="Sponsor setup"))
    instance, said = pull(pretalx)
    rooms = openpyxl.load_workbook("event.xlsx")["Rooms"]
    assert (
        rooms["E3"].value
        == "2027-06-10 09:00-10:00; 2027-06-10 11:00-11:30; 2027-06-10 12:00-12:30; 2027-06-10 12:45-13:00"
    )
    assert (open_times(instance, instance.rooms[1]), len(instance.breaks)) == ("10:00-12:45", 1)
    assert "placed but not accepted, so only their rooms are kept free: On NOPE (NOPE)" in said


def test_hours_that_miss_the_event_or_run_past_midnight(pretalx):
    pretalx.event["date_to"] = "2027-06-11"
    pretalx.lists["rooms"][0]["availabilities"] = [{"start": "2027-06-10T07:00:00Z", "end": "2027-06-10T23:00:00Z"}]
    pretalx.lists["speakers"][0]["availabilities"] = [hours("09:00", "18:00", day=12)]
    pretalx.lists["speakers"][1]["availabilities"] = [{"start": "2027-06-10T21:00:00Z", "end": "2027-06-10T22:30:00Z"}]
    instance, _ = pull(pretalx)
    assert [open_times(instance, own) for own in (instance.rooms[0], *instance.people[:2])] == [
        "09:00-01:00",
        "",
        "23:00-00:30",
    ]


def test_a_room_that_is_open_round_the_clock_gets_the_usual_hours(pretalx):
    pretalx.lists["rooms"][0]["availabilities"] = [{"start": at("00:00"), "end": at("00:00", day=11)}]
    pretalx.slots[2] = slot(3, "BEES", 7, "18:33", "19:03")
    instance, said = pull(pretalx, "--plan", "now.csv")
    assert [open_times(instance, room) for room in instance.rooms] == ["09:00-19:03", "10:00-11:00"]
    assert "usual ones were taken" in said and "so solving moves them: On BEES (BEES) at 2027-06-10 18:33" in said


def test_it_says_what_the_token_may_not_see(pretalx):
    for own in (*pretalx.lists["rooms"], *pretalx.lists["speakers"]):
        del own["availabilities"]
    instance, said = pull(pretalx)
    assert all(part in said for part in ("the rooms' hours", "the speakers' hours", "usual ones were taken"))
    assert open_times(instance, instance.rooms[1]) == "09:00-18:00"
    pretalx.interfere = lambda method, path: path in ("speakers/", "tracks/", "schedules/wip/") and (403, {})
    instance, said = pull(pretalx)
    assert all(f"may not {part}" in said for part in ("list speakers", "list tracks", "retrieve schedules"))
    assert (speakers_of(instance, "SEEDS"), instance.session["SEEDS"].track) == (["S1"], "Track 1")
    assert "no plan to save" in refusal("pretalx", "pull", pretalx.url, "-o", "event.xlsx", "--plan", "now.csv")


def test_a_second_pull_loses_no_work(pretalx, tmp_path):
    pull(pretalx)
    assert "a copy of it is kept" not in pull(pretalx)[1]
    book = openpyxl.load_workbook("event.xlsx")
    book["Rooms"]["C2"] = 55
    book.save("event.xlsx")
    cpsched.remember("event.xlsx", name="Our day")
    instance, said = pull(pretalx)
    assert (instance.name, "a copy of it is kept as event-before.xlsx" in said) == ("Our day", True)
    assert cpsched.read("event-before.xlsx").rooms[0].capacity == 55


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "a.csv"], "must end in .xlsx"),
        (["-o", "a.xlsx", "--plan", "a.xlsx"], "a file each"),
        (["-o", "a.xlsx", "--plan", "a.html"], "saved as .xlsx, .csv"),
    ],
)
def test_outputs_are_refused_before_any_request(pretalx, options, message):
    assert (message in refusal("pretalx", "pull", pretalx.url, *options), pretalx.requests) == (True, [])
