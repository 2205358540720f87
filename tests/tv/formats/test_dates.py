"""Several days at once, and which day is meant."""

import icalendar
import pytest
from guides import files, listing, read
from helpers import INSTANCES, answer, command, refusal

import cpsched

WEEK = [  # Saturday to Tuesday
    listing(channel, times, f"{channel} {day} {times[:2]}", "Sport", day=day)
    for day in range(15, 19)
    for channel, times in (("Kite", "19:00-20:00"), ("Kite", "20:00-21:00"), ("Oche", "21:00-22:00"))
]


def days(instance):
    return [day.first_date.day for day in instance.days]


@pytest.mark.parametrize(
    ("date", "meant"),
    [
        *((f"2027-05-15{joint}2027-05-17", [15, 16, 17]) for joint in ("..", " .. ", " - ", " to ", "/", "-", "…")),
        ("15.05.2027..16.05.2027", [15, 16]),
        ("Monday", [17]),
        ("sun..tue", [16, 17, 18]),
        ("Sun-Mon", [16, 17]),
        ("2027-05-17..tue", [17, 18]),
        ("weekend", [15, 16]),
        ("2027-05-15, 2027-05-18", [15, 18]),
        ("Sun, 16 May 2027", [16]),
    ],
)
def test_spellings(tmp_path, date, meant):
    assert days(read(tmp_path, WEEK, date=date)) == meant


@pytest.mark.parametrize(
    ("date", "message"),
    [
        ("2027-05-17..2027-05-15", "the range ends on 2027-05-15, before it starts"),
        ("2027-05-15..", "neither a day nor a range"),
        ("2027-05-15 2027-05-16", "neither a day nor a range"),
        ("2027-05-15..2028-05-15", "at most 62 days"),
        ("someday", "'someday' is not a date; write it as YYYY-MM-DD, a weekday, or FROM..TO"),
        ("thu", "the guide covers 2027-05-15 to 2027-05-18"),
    ],
)
def test_refusals(tmp_path, date, message):
    assert message in refusal("solve", *files(tmp_path, WEEK), "--date", date)


def test_a_json_guide_has_one_day():
    assert "has no days to choose from" in refusal(
        "solve", INSTANCES / "tv/cafe.json", "--date", "2027-05-15..2027-05-16"
    )


def test_closed_days_and_days_beyond_the_guide(tmp_path, caplog):
    closed = '[hours]\nsat = "closed"\nmon = "closed"'
    assert days(read(tmp_path, WEEK, closed)) == [16]
    assert days(read(tmp_path, WEEK, closed, date="sat..wed")) == [16, 18]
    assert "left out, as nothing is on air on 2027-05-19" in caplog.text


def test_each_day_is_planned_as_if_alone(tmp_path):
    """No genre run, and no switch, goes on through the night."""
    arguments = *files(tmp_path, WEEK), "--min-length", 100, "--require", "Oche 16 21"
    week = answer("solve", *arguments, "--date", "sat..mon")
    assert (week["status"], week["objective"], week["bound"]) == ("optimal", 100 + 95 + 100, 295)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_week_is_read_back_also_day_by_day(tmp_path, suffix):
    (guide, *settings), plan = files(tmp_path, WEEK), tmp_path / f"week.{suffix}"
    command("solve", guide, *settings, "--date", "sat..mon", "-o", plan)
    assert answer("check", guide, plan, *settings, "--date", "sat..mon")["objective"] == 300
    assert "give --date 2027-05-15..2027-05-17" in command("check", guide, plan, *settings).stderr
    later = answer("solve", guide, *settings, "--date", "sun..tue", "--initial", plan, "--keep")
    assert (later["moved"], len(later["removed"]), len(later["added"]), later["fewest_moved"]) == ([], 2, 2, True)


def test_a_programme_is_named_with_its_weekday(tmp_path):
    instance = read(tmp_path, [listing("Kite", "19:00-20:00", "Quiz", day=day) for day in (15, 16)], date="weekend")
    with pytest.raises(cpsched.InputError, match="as in 'Quiz Sat 19:00'"):
        instance.find("Quiz 19:00")
    assert instance.find("Quiz sunday 19:00") == ("Kite", "20270516T1900")


def test_the_past_of_a_week_is_held(tmp_path):
    instance = read(tmp_path, WEEK, date="sat..mon")
    plan = cpsched.solve(instance, initial=cpsched.tv.Solution(), since="Sun 20:30").solution
    assert [instance.guide[own.key].programme.title for own in plan.in_order()] == [
        "Oche 16 21",
        "Kite 17 19",
        "Kite 17 20",
    ]


def test_a_calendar_entry_is_the_same_in_its_day_and_in_the_week(tmp_path):
    def uids(date):
        command("solve", *files(tmp_path, WEEK), "--date", date, "-o", tmp_path / f"{date}.ics")
        return {own["UID"] for own in icalendar.Calendar.from_ical((tmp_path / f"{date}.ics").read_bytes()).events}

    assert set() < uids("mon") < uids("sat..tue")


def test_a_week_across_a_change_of_the_clocks(tmp_path):
    listings = [
        f'<programme start="202703{day}190000 +0{offset}00" stop="202703{day}200000 +0{offset}00" channel="Kite">'
        f"<title>Quiz</title></programme>"
        for day, offset in ((27, 0), (28, 1))
    ]
    printed = command("solve", *files(tmp_path, listings, hours="19:00-20:00"), "--date", "weekend").stdout
    assert "Sat 27 Mar 19:00-20:00  Quiz" in printed and "Sun 28 Mar 19:00-20:00  Quiz" in printed
