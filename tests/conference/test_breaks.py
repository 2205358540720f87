"""Breaks have names, are published across all rooms, and stay where the input has them."""

import json

import icalendar
import pytest
from helpers import answer, command, refusal, saved, warnings
from programmes import PROGRAMME, SOME_WORK, TWO_DAYS, event, frab_events, planned, rows_of, save_rows

import cpsched

TALKS = "Session,Minutes,Speakers\nMoss,60,Ann\nFerns,60,Bo\nKelp,60,Cy\n"
HOURS = "Date,Opens,Closes\n2027-06-10,11:00,14:00\n"
WITH_LUNCH = {
    "cell": (TALKS, "Date,Opens,Closes,Breaks\n2027-06-10,11:00,14:00,Lunch 12:00-13:00\n"),
    "unnamed": (TALKS, "Date,Opens,Closes,Breaks\n2027-06-10,11:00,14:00,12-1 pm\n"),
    "column": (TALKS, "Date,Opens,Closes,Lunch\n2027-06-10,11:00,14:00,12:00-13:00\n"),
    "slot": (
        TALKS,
        "Date,Slot,Start,End\n2027-06-10,A,11:00,12:00\n2027-06-10,Lunch,12:00,13:00\n2027-06-10,B,13:00,14:00\n",
    ),
    "row": ("Session,Minutes,Type,Start\nMoss,60,,\nFerns,60,,\nKelp,60,,\nLunch,60,Break,2027-06-10 12:00\n", HOURS),
    "row among listed slots": (
        "Session,Minutes,Role,Fixed slot\nMoss,60,,\nFerns,60,,\nKelp,60,,\nLunch,,break,12:00-13:00\n",
        "Date,Start,End\n2027-06-10,11:00,12:00\n2027-06-10,12:00,13:00\n2027-06-10,13:00,14:00\n",
    ),
    "row without a time": ("Session,Minutes,Type\nMoss,60,\nFerns,60,\nKelp,60,\nLunch,60,Meal\n", HOURS),
}


@pytest.mark.parametrize("kind", WITH_LUNCH)
def test_lunch_is_in_every_format(tmp_path, kind):
    source, plan = event(tmp_path, *WITH_LUNCH[kind]), tmp_path / "plan.csv"
    result, rows = planned(source, plan)
    (lunch,) = (row for row in rows if row[2] == "Lunch")
    assert lunch[1] == "12:00" or (kind, lunch[1]) == ("row without a time", "13:00")
    assert ([row for row in rows if row[1] == lunch[1]], lunch[3]) == ([lunch], "all rooms")
    for suffix in ("xml", "json", "xlsx", "ics", "html"):
        assert command("report", source, plan, "--timezone", "UTC", "-o", tmp_path / f"out.{suffix}").exit_code == 0
    for suffix in ("xml", "json", "xlsx"):
        assert answer("check", source, tmp_path / f"out.{suffix}")["penalty"] == result["penalty"]
        assert answer("diff", source, plan, tmp_path / f"out.{suffix}")["moved"] == []
    in_frab = [e for e in frab_events(tmp_path / "out.xml") if e.findtext("title") == "Lunch"]
    assert sorted((e.findtext("room"), e.findtext("start")) for e in in_frab) == [
        ("Attic", lunch[1]),
        ("Hall", lunch[1]),
    ]
    calendar = icalendar.Calendar.from_ical((tmp_path / "out.ics").read_bytes())
    assert [f"{e.start:%H:%M}" for e in calendar.events if e["summary"] == "Lunch"] == [lunch[1]]
    assert json.loads((tmp_path / "out.json").read_text())["input"]["info"]["cpsched"]["breaks"][0]["name"] == "Lunch"
    assert '<td class="break" colspan="2"><b>Lunch</b>' in (tmp_path / "out.html").read_text()


@pytest.mark.parametrize(
    ("cell", "breaks"),
    [
        ("10:30-11:00; 12:30-13:30", "Break 10:30 30|Lunch 12:30 60"),
        ("Coffee and cake 10:30-11:00, Lunch: 12.30-1.30", "Coffee and cake 10:30 30|Lunch 12:30 60"),
        ("10:30-11:00 (Tea) and 12:30-13:30 (Soup)", "Tea 10:30 30|Soup 12:30 60"),
        ("Registration 8:00-9:00\nBreak 2 from 2:00 to 2:15 pm", "Registration 08:00 60|Break 2 14:00 15"),
        ("Tea 10:30-11:00 / Lunch 12:30-13:30 (Foyer)", "Tea 10:30 30|Lunch 12:30 60"),
        ("none", ""),
    ],
)
def test_cells(tmp_path, cell, breaks):
    instance = cpsched.read(event(tmp_path, TALKS, f'Date,Opens,Closes,Breaks\n2027-06-10,09:00,17:00,"{cell}"\n'))
    assert "|".join(f"{own.name} {own.start:%H:%M} {own.length}" for own in instance.breaks) == breaks


def test_a_break_that_ends_before_it_starts_is_refused(tmp_path):
    source = event(tmp_path, TALKS, "Date,Opens,Closes,Breaks\n2027-06-10,09:00,17:00,Lunch 13:30-12:30\n")
    assert "line 2: the break at 13:30 ends no later than it starts" in refusal("solve", source)


MEALS = "Morning tea|Lunch & networking|Drinks|Lunch (provided)|Conference Dinner|Registration and Coffee|Mittagspause"
OTHERS = "After lunch|Before lunch|Lunch talks|Coffee and chemistry|Breakout|Tea ceremonies|Third party"


@pytest.mark.parametrize("name", f"{MEALS}|{OTHERS}".split("|"))
def test_names_of_slots_and_of_sessions_without_speakers(tmp_path, name):
    slots = f"Date,Slot,Start,End\n2027-06-10,A,11:00,12:00\n2027-06-10,{name},12:00,13:00\n"
    as_slot = cpsched.read(event(tmp_path, TALKS, slots))
    as_row = cpsched.read(event(tmp_path, f"Session,Minutes,Fixed slot\nMoss,60,\n{name},60,12:00\n"))
    assert [[own.name for own in one.breaks] for one in (as_slot, as_row)] == [[name] * (name in MEALS.split("|"))] * 2


@pytest.mark.parametrize("suffix", ["csv", "xml", "json"])
def test_a_talk_can_have_the_name_of_a_break(tmp_path, suffix):
    source, plan = (
        event(tmp_path, "Session,Minutes,Speakers\nLunch,60,Ann\n", WITH_LUNCH["cell"][1]),
        tmp_path / f"p.{suffix}",
    )
    command("solve", source, *SOME_WORK, "-o", plan)
    assert answer("check", source, plan)["violations"] == []


def test_tea_can_be_a_topic(tmp_path):
    assert [s.role for s in cpsched.read(event(tmp_path, "Session,Minutes\nTea,30\nTea break,30\n")).sessions] == [
        "",
        "break",
    ]


def test_breaks_whose_usual_time_is_outside_the_hours_go_to_that_end_of_the_day(tmp_path):
    source = event(tmp_path, "Session,Minutes\nDinner,60\nWelcome,30\nMoss,60\nRegistration,30\n", HOURS)
    assert [row[1:3] for row in planned(source, tmp_path / "plan.csv")[1][::3]] == [
        ("11:00", "Registration"),
        ("13:00", "Dinner"),
    ]


@pytest.mark.parametrize("suffix", ["csv", "xml", "json"])
def test_a_break_that_has_moved_is_a_change_and_is_published_whole(tmp_path, suffix):
    sessions = "Session,Minutes,Fixed slot,Fixed room,Abstract\nMoss,60,,,\nDinner,90,{},Mill,Bring a coat\n"
    source, old = event(tmp_path, sessions.format("Thu 19:00"), TWO_DAYS), tmp_path / f"old.{suffix}"
    command("solve", source, *SOME_WORK, "-o", old)
    event(tmp_path, sessions.format("Fri 18:00"), TWO_DAYS)
    result = answer("solve", source, "--initial", old, "--keep", "--timezone", "UTC", "-o", new := tmp_path / "new.ics")
    before = "2027-06-10 19:00" + " in Mill" * (suffix == "csv")
    assert result["moved"] == [f"Dinner: {before} -> 2027-06-11 18:00 in Mill"]
    assert "DESCRIPTION:Bring a coat" in new.read_text()


@pytest.mark.parametrize(("start", "fault"), [("12:30", "starts at 2027-06-10 12:30, during"), ("11:30", "runs into")])
def test_a_talk_in_a_break_is_told_so(tmp_path, start, fault):
    source = event(tmp_path, "Session,Minutes\nMoss,60\n", WITH_LUNCH["cell"][1])
    plan = saved(tmp_path / "plan.csv", f"Session,Start,Room\nMoss,2027-06-10 {start},Hall\n")
    assert answer("check", source, plan, "--slot-minutes", 30)["violations"] == [f"Moss {fault} Lunch."]


def test_a_time_without_a_day_is_for_each_and_others_can_follow_it(tmp_path):
    rows = "Moss,60,,,,Lunch\nFerns,60,,,,\nLunch,45,break,10:30,,\nParty,90,break,Thu 7 pm,Cellar,\n"
    source = event(tmp_path, f"Session,Minutes,Role,Fixed slot,Fixed room,After\n{rows}", TWO_DAYS)
    plan = planned(source, tmp_path / "plan.csv")[1]
    assert [row for row in plan if row[2] in ("Lunch", "Party")] == [
        ("10", "10:30", "Lunch", "all rooms"),
        ("10", "19:00", "Party", "Cellar"),
        ("11", "10:30", "Lunch", "all rooms"),
    ]
    assert [row[1] for row in plan if row[2] == "Moss"] == ["11:15"]


def test_no_talk_runs_beside_lunch(tmp_path):
    source = PROGRAMME / "lunch-beside-talk/in"
    assert "Lunch is a break, so nothing may run beside it." in answer("solve", source)["explanation"]
    result, rows = planned(source, tmp_path / "plan.csv", "--allow-unscheduled")
    assert (len(result["unscheduled"]), [row[2] for row in rows if row[1] == "12:00"]) == (1, ["Lunch"])


def test_a_break_without_a_time_needs_no_changeover(tmp_path):
    source = event(tmp_path, "Session,Minutes,Role\nMoss,60,\nFerns,60,\nLunch,60,break\n", HOURS, "Room\nHall\n")
    assert [row[1:3] for row in planned(source, tmp_path / "plan.csv", "--changeover", 10)[1]][1] == ("12:00", "Lunch")


@pytest.mark.parametrize("edit", [{"Start": "2027-06-10 12:30"}, {"Slot": "1"}, {"Room": "Hall"}, {"Room": "Mill"}])
def test_an_edit_in_the_row_of_a_break_is_refused(tmp_path, edit):
    source, plan = PROGRAMME / "break-not-published/in", tmp_path / "plan.csv"
    planned(source, plan)
    save_rows(plan, [row | edit if row["Session"] == "Lunch" else row for row in rows_of(plan)])
    assert "line 3: the break Lunch is where the input has it" in refusal("check", source, plan)


def test_a_break_that_moves_keeps_its_calendar_entry(tmp_path):
    def uid(times):
        source = event(tmp_path, TALKS, f"Date,Opens,Closes,Breaks\n2027-06-10,10:00,15:00,Lunch {times}\n")
        command("solve", source, *SOME_WORK, "--timezone", "UTC", "-o", path := tmp_path / f"{times[:2]}.ics")
        return [e["uid"] for e in icalendar.Calendar.from_ical(path.read_bytes()).events if e["summary"] == "Lunch"]

    assert uid("12:00-13:00") == uid("13:00-14:00") != []


def test_a_plan_that_has_lunch_as_a_session_still_opens(tmp_path):
    plan = saved(
        tmp_path / "old.csv",
        "Session,Start,Room\nMoss,11:00,Hall\nLunch,12:00,Hall\nFerns,13:00,Hall\nKelp,13:00,Attic\n",
    )
    assert answer("check", event(tmp_path, *WITH_LUNCH["row"]), plan)["violations"] == []


def test_the_meals_of_a_frab_file_stay(tmp_path):
    source, out = PROGRAMME / "frab-meals/schedule.xml", tmp_path / "out.xml"

    def meals(path):
        return [(e.get("id"), e.findtext("title"), e.findtext("date")) for e in frab_events(path)][1::3]

    command("solve", source, *SOME_WORK, "-o", out)
    assert meals(out) == meals(source)
    assert answer("check", source, out)["violations"] == []


def test_a_break_of_one_room_is_pinned_and_a_canteen_gets_no_talks(tmp_path):
    def entry(number, hour, room, title, kind):
        times = f"<date>2027-06-10T{hour}:00:00+02:00</date><duration>01:00</duration>"
        return f'<event id="{number}">{times}<room>{room}</room><title>{title}</title><type>{kind}</type></event>'

    listed = [
        (10, "Hall", "A", "talk"),
        (11, "Hall", "Rest", "break"),
        (11, "Attic", "B", "talk"),
        (14, "Hall", "C", ""),
    ]
    listed += [(12, "Canteen", "Lunch", "break"), (12, "Hall", "Lunch", "break"), (15, "Canteen", "Tea", "break")]
    source = saved(
        tmp_path / "in.xml", f"<schedule>{''.join(entry(n + 1, *own) for n, own in enumerate(listed))}</schedule>"
    )
    instance = cpsched.read(source)
    assert ([own.name for own in instance.breaks], list(instance.room)) == (["Lunch", "Tea"], ["Hall", "Attic"])
    assert ("10", "11:00", "Rest", "Hall") in planned(source, tmp_path / "plan.csv")[1]
    assert "talks run beside 'Rest'" in warnings(source)
