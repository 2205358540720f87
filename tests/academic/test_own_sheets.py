"""An organiser's own sheets: reading them, publishing their plan, and changing it."""

from xml.etree import ElementTree

import icalendar
import pytest
from attrs import evolve
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, refusal, saved, tables

import cpsched
from cpsched import academic, problems
from cpsched.academic.zones import zone_of
from cpsched.board.work import moves
from cpsched.board.work.draft import Draft, Subject

SYMPOSIUM = INSTANCES / "academic/soil-symposium"
PAPERS = """Title,Track,Authors
Seeds,Plants,Author A; Author B
Leaves,Plants,Author C
Roots,Plants,Author D
Ants,Insects,Author E
Bees,Insects,Author B
"""
PERIODS = "Period,Date,Start,End,Talks\nEarly,2027-06-14,09:00,10:00,3\nLate,2027-06-14,14:00,15:00,3\n"


@pytest.fixture
def sheets(tmp_path):
    usual = {"papers": PAPERS, "periods": PERIODS, "rooms": "Room\nHall\nShed\n"}
    return lambda **texts: tables(tmp_path / "in", **usual | texts)


def with_column(header, *cells):
    lines = PAPERS.splitlines()
    return "\n".join(f"{line},{cell}" for line, cell in zip(lines, [header, *cells, *[""] * len(lines)]))


@pytest.mark.parametrize("header", ["Talks", "Papers", "Slots", "Number of talks", "Max papers", "Talks per room"])
def test_a_number_of_talks_tells_it_from_a_plain_conference(sheets, header):
    instance = cpsched.read(sheets(periods=PERIODS.replace("Talks", header)))
    assert [(period.name, period.slots) for period in instance.periods] == [("Early", 3), ("Late", 3)]
    assert instance.talk["Seeds"].presenters == ("Author A", "Author B")


@pytest.mark.parametrize("number", ["3.0", "3,00", "3.00E+00"])
def test_however_that_number_is_written(sheets, number):
    assert cpsched.read(sheets(periods=PERIODS.replace(",3\n", f',"{number}"\n'))).periods[0].slots == 3


def test_without_that_it_has_to_be_asked_for(sheets):
    folder = sheets(periods="Date,Start,End\n2027-06-14,09:00,10:10\n", papers=with_column("Minutes", 40, 20, 20))
    assert isinstance(cpsched.read(folder), cpsched.conference.Instance)
    instance = cpsched.read(folder, "academic")
    assert ([talk.slots for talk in instance.talks], instance.periods[0].slots) == ([2, 1, 1, 1, 1], 3)
    assert f"{instance.periods[0].end:%H:%M}" == "10:00"
    saved(folder / "papers.csv", PAPERS)
    assert "add a column Talks" in refusal("solve", folder, "--problem", "academic")
    assert cpsched.read(folder, "academic", slot_minutes=10).periods[0].slots == 7


def test_a_presenter_leaves_the_other_authors_as_listeners(sheets):
    talk = cpsched.read(sheets(papers=with_column("Presenter", "Author A"))).talk["Seeds"]
    assert (talk.presenters, talk.attendees, talk.coauthors) == (("Author A",), ("Author B",), ("Author B",))


@pytest.mark.parametrize(("cell", "presenters"), [("B", ("Author B",)), ("online", ("Author A", "Author B"))])
def test_a_presenter_that_is_no_whole_name(sheets, cell, presenters):
    assert cpsched.read(sheets(papers=with_column("Presenter", cell))).talk["Seeds"].presenters == presenters


def test_authors_on_a_sheet_of_their_own(sheets, caplog):
    papers = "#,title,track,decision\n1,Seeds,Plants,accept\n2,Ants,Insects,accept\n3,Moss,Plants,reject\n"
    authors = "submission #,first name,last name,presenter?\n1,Author,A,\n1,Author,B,x\n2,Author,B,\n3,Author,C,\n"
    instance = cpsched.read(sheets(papers=papers, authors=authors))
    assert [(talk.presenters, talk.attendees) for talk in instance.talks] == [
        (("Author B",), ("Author A",)),
        (("Author B",), ()),
    ]
    assert "no paper" not in caplog.text


def test_groups_that_are_called_sessions_are_tracks(sheets):
    assert list(cpsched.read(sheets(papers=PAPERS.replace("Track", "Session"))).track) == ["Plants", "Insects"]


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        ({"papers": "Title,Track\nSeeds,Plants\n"}, "no paper has an author"),
        ({"papers": with_column("Presenter", "Author Z")}, "the presenter 'Author Z' is none of its authors"),
        ({"papers": PAPERS + "Moss,Palnts,Author F\n"}, "'Palnts' counts as a track of its own; is it 'Plants'?"),
        ({"papers": with_column("Decision", "accept (poster)")}, "1 poster planned like talks"),
        ({"papers": with_column("Type", "Poster")}, "'Type' ('Poster') was not used"),
        ({"papers": with_column("Period", "Late")}, "'Period' ('Late') was not used"),
    ],
)
def test_warnings(sheets, texts, words, caplog):
    cpsched.read(sheets(**texts))
    assert words in caplog.text


@pytest.mark.parametrize(
    ("cells", "places"),
    [
        (["3", "", "1"], [3, 0, 1]),
        (["last", "First"], [3, 1, 0]),
        (["30", "10", "20"], [3, 1, 2]),
        (["1", "1"], [1, 2, 0]),
    ],
)
def test_order(sheets, cells, places):
    assert [talk.order for talk in cpsched.read(sheets(papers=with_column("Order", *cells))).talks[:3]] == places


@pytest.mark.parametrize(
    "texts",
    [
        {"tracks": "Track,Chair,Similar to\nPlants,Chair 1,insects\nInsects,,\n"},
        {"tracks": "Name,Chairs,Related tracks\nInsects,,Plants\nPlants,Chair 1,\n"},
        {"chairs": "Track,Chair\nPlants,Chair 1\n", "similar": "Track 1,Track 2\nInsects,Plants\n"},
        {"papers": with_column("Chair", "Chair 1"), "similar tracks": "Track,Similar track\nPlants,Insects\n"},
    ],
)
def test_chairs_and_similar_tracks(sheets, texts, caplog):
    instance = cpsched.read(sheets(**texts))
    assert (instance.track["Plants"].chairs, instance.similarity("Plants", "Insects")) == (("Chair 1",), 1)
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("GMT+9", 9),
        ("utc-3:30", -3.5),
        ("+05:45", 5.75),
        ("5.5", 5.5),
        ("UTC", 0),
        ("(UTC−08:00) Pacific", -8),
        ("JST", 9),
    ],
)
def test_offsets(text, hours):
    assert zone_of(text).utcoffset(None).total_seconds() == 3600 * hours


def test_a_remote_speaker_gets_daylight_by_the_dates_of_the_event(sheets):
    folder = sheets(papers=with_column("Time zone", "America/New_York"), people="Person,Time zone\nAuthor C,Tokyo\n")
    assert "give --timezone" in refusal("solve", folder)
    instance = cpsched.read(folder, timezone="Europe/Berlin")
    assert (instance.zone_penalties["America/New_York"], instance.zone_penalties["Tokyo"]) == ([10, 0], [0, 1])
    periods = {p.talk: p.period for p in briefly(instance, 0.3).solution.placements}
    assert (periods["Seeds"], periods["Leaves"]) == ("Late", "Early")


def test_what_is_unavailable_is_a_rule_and_what_is_preferred_costs(sheets):
    instance = cpsched.read(
        sheets(
            papers=with_column("Prefers", "Shed", "afternoon"),
            people="Person,Not available\nAuthor B,Early\nChair 1,Late\n",
            rooms="Room,Available\nHall,\nShed,12:00-18:00\n",
            tracks="Track,Chair,Room\nPlants,Chair 1,Hall\nInsects,,\n",
        )
    )
    assert [talk.id for talk in instance.talks if talk.barred == {"Early"}] == ["Seeds", "Bees"]
    assert [room.closed for room in instance.rooms] == [set(), {"Early"}]
    assert (instance.talk["Seeds"].room_penalties, instance.talk["Leaves"].period_penalties) == (
        {"Hall": 1},
        {"Early": 1},
    )
    assert (instance.tracks[0].period_penalties, instance.tracks[0].room_penalties) == ({"Late": 1}, {"Shed": 1})


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        ({"tracks": "Track,Chair\nPlants,Chair 1\nInsect,\n"}, "papers.csv: cell B5: there is no track 'Insects'; the"),
        ({"chairs": "Track,Chair\nPlant,Chair 1\n"}, "chairs.csv: cell A2: there is no track 'Plant'"),
        ({"tracks": "Track,Similar to\nPlants,Birds\nInsects,\n"}, "tracks.csv: cell B2: there is no track 'Birds'"),
        ({"papers": PAPERS + "Moss,,Author F\n"}, "cell B7: the track is missing"),
        ({"papers": PAPERS + "Moss,Plants; Insects,Author F\n"}, "cell B7: 'Plants; Insects' names several tracks"),
        ({"papers": with_column("Time zone", "IST")}, "cell D2: 'IST' is no time zone, or several"),
        ({"papers": with_column("Order", "soon")}, "cell D2: expected a whole number"),
        ({"periods": PERIODS + "Night,2027-06-14,20:00,21:00,few\n"}, "line 4: the talks must be a whole number"),
    ],
)
def test_refusals(sheets, texts, words):
    assert words in refusal("solve", sheets(**texts))


def test_a_generated_conference_has_a_plan(tmp_path):
    assert command("generate", "academic", "-o", path := tmp_path / "in.xlsx", "--talks", 50).exit_code == 0
    assert answer("solve", path, *BRIEFLY)["exit"] == 0


@pytest.fixture(scope="module")
def symposium():
    instance = cpsched.read(SYMPOSIUM)
    return instance, briefly(instance, 0.3).solution


def test_the_page_has_sessions_with_their_chairs_and_every_format_the_breaks(symposium, tmp_path):
    instance, plan = symposium
    page, frab, calendar = (cpsched.write(instance, plan, tmp_path / f"plan.{end}") for end in ("html", "xml", "ics"))
    assert "<b>Teaching</b>\n<span>Chair: Chair 5</span>" in page.read_text("utf-8")
    assert "<b>Lunch</b>" in page.read_text("utf-8")
    events = {event.findtext("title"): event for event in ElementTree.parse(frab).iter("event")}
    entries = {str(entry["summary"]): entry for entry in icalendar.Calendar.from_ical(calendar.read_bytes()).events}
    assert events.keys() == entries.keys() == {*instance.labels.values(), "Lunch", "Opening keynote"}
    survey = events["What roots do: a survey"]
    assert (survey.findtext("duration"), survey.findtext("track")) == ("00:40", "Roots")
    assert set(cpsched.read_solution(instance, frab).placements) == set(plan.placements)


def replanned(folder, *options):
    return answer("solve", folder, "--initial", folder.parent / "plan.csv", "--work-limit", 1, "--workers", 1, *options)


@pytest.fixture
def planned(sheets):
    folder = sheets()
    rows = zip(["Seeds", "Leaves", "Roots", "Ants", "Bees"], ["09:00", "09:20", "09:40", "14:00", "14:20"])
    saved(folder.parent / "plan.csv", "Session,Start,Room\n" + "".join(f"{t},2027-06-14 {at},Shed\n" for t, at in rows))
    return folder


def test_a_late_paper_moves_nothing(planned):
    saved(planned / "papers.csv", PAPERS.replace("Leaves", "Leaves!") + "Moths,Insects,Author F\n")
    result = replanned(planned, "--keep")
    assert (result["moved"], result["added"], result["status"]) == ([], ["Moths: 2027-06-14 14:40 in Shed"], "optimal")


@pytest.mark.parametrize("times", [("09:30", "09:50", "10:10", "10:30"), ("09:20", "09:40", "10:00", "10:20")])
def test_talks_keep_their_session_and_order_when_its_period_is_shifted(planned, times):
    saved(planned / "periods.csv", PERIODS.replace("09:00,10:00", f"{times[0]},{times[3]}"))
    moved = [
        (change.split(":")[0], change.rpartition(" 2027-06-14 ")[2]) for change in replanned(planned, "--keep")["moved"]
    ]
    assert moved == [(talk, f"{at} in Shed") for talk, at in zip(("Seeds", "Leaves", "Roots"), times)]


@pytest.mark.parametrize("method", ["auto", "cpsat"])
@pytest.mark.parametrize("rooms", ["Room\nHall\n", "Room,Not available\nHall,\nShed,Early; Late\n"])
def test_talks_that_lose_their_room_keep_their_times_and_their_chair_is_told(planned, rooms, method):
    saved(planned / "rooms.csv", rooms)
    saved(planned / "tracks.csv", "Track,Chair,Prefers\nPlants,Chair 1,Late\nInsects,,Early\n")
    result = replanned(planned, "--keep", "--method", method)
    assert (len(result["moved"]), result["track_periods"], result["status"]) == (5, 2, "optimal")
    (notice,) = [own for own in result["tell"] if own["person"] == "Chair 1"]
    assert (notice["before"], notice["when"], notice["room"]) == (
        "2027-06-14 09:00 in Shed",
        "2027-06-14 09:00",
        "Hall",
    )


def test_pins_and_the_past(planned):
    saved(planned / "tracks.csv", "Track,Prefers\nPlants,Hall\nInsects,Hall\n")
    assert replanned(planned)["track_rooms"] == 0
    assert replanned(planned, "--pin", "Bees")["track_rooms"] == 1
    assert replanned(planned, "--from", "09:10")["track_rooms"] == 1
    saved(planned / "papers.csv", with_column("Not available", "Early"))
    assert "Seeds" in " ".join(replanned(planned, "--pin", "Seeds")["explanation"])


def test_why_names_what_a_talk_costs_and_the_swap_that_mends_it(planned):
    saved(planned / "papers.csv", with_column("Order", "", "1"))
    printed = command("why", planned, planned.parent / "plan.csv", "Leaves").stdout
    assert "Leaves is number 2 of Plants, and should be number 1. That costs 100." in printed
    assert "With the best swap, the plan would be better." in printed
    assert "swap with Seeds" in printed


def test_on_the_board_talks_of_two_tracks_swap_their_sessions(planned):
    instance = cpsched.read(planned)
    plan = cpsched.read_solution(instance, planned.parent / "plan.csv")
    subject = Subject(problems.of_instance(instance), instance)
    swapped = moves.swap(Draft(subject, plan), "Roots", "Ants").plan
    assert cpsched.check(instance, swapped).valid
    assert academic.Placement("Seeds", "Late", "Shed", 1) in swapped.placements
    with pytest.raises(cpsched.InputError, match="Unpin Bees first"):
        moves.swap(Draft(subject, evolve(plan, pinned=["Bees"])), "Roots", "Ants")


def test_a_session_that_is_too_long_for_a_swap_loses_no_talk(planned):
    saved(planned / "periods.csv", PERIODS.replace("15:00,3", "14:40,2"))
    instance = cpsched.read(planned)
    subject = Subject(problems.of_instance(instance), instance)
    draft = Draft(subject, cpsched.read_solution(instance, planned.parent / "plan.csv"))
    after = Draft(subject, moves.swap(draft, "Seeds", "Ants").plan)
    assert (len(after.positions), len(after.faults)) == (5, 1)
