"""What the staff and a controller are told, and what is missed."""

import csv
import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from attrs import evolve
from guides import files, listing, read
from helpers import INSTANCES, answer, command, refusal, saved

import cpsched
from benchmarks import bars
from cpsched.tv.instructions import instructions

DARTS, SNOOKER = listing("Kite", "19:00-20:00", "Darts", "Sport"), listing("Kite", "21:00-22:00", "Snooker", "Sport")
HORROR, RIVERS = listing("Kite", "20:00-21:00", "Slasher", "Horror"), listing("Two", "19:30-21:30", "Rivers", "Nature")
NO_HORROR = '[never]\ngenres = ["Horror"]\n[scores]\ngenres = { Sport = 100, Soap = 0 }\n'


def orders(instance):
    steps = instructions(instance, cpsched.solve(instance).solution)
    return [
        f"{instance.clock(own.start)} {own.action} {own.channel.label if own.channel else ''}".strip() for own in steps
    ]


@pytest.mark.parametrize(
    ("between", "settings", "meant"),
    [
        ([HORROR], "", ["20:00 off", "21:00 switch Kite"]),
        ([], "", ["20:00 off", "21:00 switch Kite"]),
        ([listing("Kite", "20:00-21:00", "Lives", "Soap")], "", ["20:00 stay Kite", "21:00 stay Kite"]),
        ([HORROR], 'fallback = "Two"', ["20:00 switch Two", "21:00 switch Kite"]),
        ([HORROR], 'fallback = ["Kite", "402"]', ["20:00 switch Two", "21:00 switch Kite"]),
        (
            [HORROR],
            'fallback = "Slides"\nchannel_numbers = { slides = "HDMI 2" }',
            ["20:00 switch Slides", "21:00 switch Kite"],
        ),
        (
            [HORROR, listing("Two", "20:30-23:00", "Scream", "Horror")],
            'fallback = "Two"',
            ["20:00 switch Two", "20:30 off", "21:00 switch Kite"],
        ),
        ([listing("Kite", "19:50-21:00", "Slasher", "Horror")], "", ["19:50 off", "21:00 switch Kite"]),
    ],
)
def test_a_gap(tmp_path, between, settings, meant):
    instance = read(tmp_path, [DARTS, SNOOKER, RIVERS, *between], f"{settings}\n{NO_HORROR}")
    assert orders(instance) == ["19:00 switch Kite", *meant, "22:00 off"]


def test_a_live_match_that_cannot_be_shown_whole_beats_a_dark_screen(tmp_path):
    listings = [listing("Oche", "19:00-21:15", "Live: Cup"), SNOOKER]
    assert orders(read(tmp_path, listings, f"{NO_HORROR}words = {{ Snooker = 500 }}"))[:2] == [
        "19:00 switch Oche",
        "21:00 switch Kite",
    ]


def test_a_short_gap_is_sat_out(tmp_path):
    listings = [DARTS, listing("Kite", "20:05-22:00", "Snooker", "Sport"), RIVERS]
    assert orders(read(tmp_path, listings, f'fallback = "Two"\n{NO_HORROR}'))[1] == "20:00 stay Kite"


@pytest.mark.parametrize("seed", range(1, 24, 2))
def test_every_open_minute_has_one_instruction_and_none_is_banned(seed):
    instance = bars.week_instance(seed, partial=seed % 4 == 1)
    barred = list(instance.guide)[seed % 3 :: 3]
    instance = evolve(instance, screens=[evolve(own, barred=barred, fallbacks=[seed % 3]) for own in instance.screens])
    steps = instructions(instance, cpsched.solve(instance, workers=1, work_limit=1).solution)
    for number, screen in enumerate(instance.screens, 1):
        minutes = [minute for own in steps if own.screen == number for minute in range(own.start, own.end)]
        assert minutes == [minute for day in screen.days for minute in range(day.start, day.end)]
    for own in (own for own in steps if own.channel):
        first = own.start + bool(own.showing)  # a planned programme is believed over one that has not quite ended
        banned = [p for p in own.channel.programmes if (own.channel.id, p.id) in barred]
        assert not any(first <= p.start < own.end or (own.is_gap and p.start < own.start < p.end) for p in banned)


@pytest.fixture
def bar(tmp_path):
    final = listing("Oche", "19:30-21:00", "Live: League", "Sport", "<team>A &amp; B</team><team>&lt;C&gt;</team>")
    screens = '[[screens]]\nname = "Bar"\nweight = 2\n[[screens]]\nname = "Snug"\nchannels = "Oche"\nclosing = "21:00"'
    return files(tmp_path, [DARTS, HORROR, SNOOKER, final], f"{NO_HORROR}{screens}")


def test_the_same_list_in_json_csv_and_xmltv(bar, tmp_path):
    for suffix in ("json", "csv", "xml"):
        command("solve", *bar, "-o", tmp_path / f"plan.{suffix}")
    document = json.loads((tmp_path / "plan.json").read_text())
    steps = [(own["start"][11:16], own["screen_name"], own["do"], own["number"]) for own in document["instructions"]]
    assert steps == [
        ("19:00", "Bar", "switch", "401"),
        ("19:00", "Snug", "off", None),
        ("19:30", "Snug", "switch", "402"),
        ("20:00", "Bar", "off", None),
        ("21:00", "Bar", "switch", "401"),
        ("21:00", "Snug", "off", None),
        ("22:00", "Bar", "off", None),
    ]
    final = document["instructions"][2]
    assert (document["timezone"], final["start"]) == ("Europe/London", "2027-05-15T19:30:00+01:00")
    assert final["title"] == "Live: League: A & B v <C>"
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["Start"][11:], row["Do"]) for row in rows] == [(own[0], own[2]) for own in steps[:-2]]
    assert {(row["Zone"], row["Offset"]) for row in rows} == {("Europe/London", "UTC+01:00")}
    screens = cpsched.read(tmp_path / "plan.xml").channels
    assert [(own.name, [p.title for p in own.programmes]) for own in screens] == [
        ("Bar", ["Darts", "Off", "Snooker"]),
        ("Snug", ["Off", "Live: League"]),
    ]
    assert all(one.end == other.start for own in screens for one, other in pairwise(own.programmes))
    assert ElementTree.parse(tmp_path / "plan.xml").findtext("programme/sub-title") == "A & B v <C>"
    assert "cannot be read back from XMLTV" in refusal("check", bar[0], tmp_path / "plan.xml", *bar[1:])


def test_an_edit_in_the_row_of_a_gap_is_named(bar, tmp_path):
    command("solve", *bar, "-o", plan := tmp_path / "plan.csv")
    clean = command("check", bar[0], plan, *bar[1:], "-q")
    assert (clean.exit_code, "plan.csv" in clean.stderr) == (0, False)
    saved(plan, plan.read_text("utf-8").replace("21:00,,,,,,1,off", "21:00,,Oche,,,,1,switch"))
    assert "1 row with no programme" in command("check", bar[0], plan, *bar[1:]).stderr


def test_xmltv_needs_dates_and_a_zone(tmp_path):
    arguments = "solve", INSTANCES / "tv/cafe.json", "-o", tmp_path / "plan.xml"
    assert "give --date and --timezone" in refusal(*arguments)
    command(*arguments, "--date", "2027-05-15", "--timezone", "Europe/Berlin")
    assert ElementTree.parse(tmp_path / "plan.xml").find("programme").get("start").endswith(" +0200")


@pytest.mark.parametrize(
    ("listings", "settings", "reason"),
    [
        ([], "", "it would push out Darts, and the plan would score 10 less"),
        ([], 'never = { words = ["Cup"] }', "it is banned, or kept for other screens, by the settings"),
        ([], "min_duration = 61", "it lasts 60 minutes, and the minimum is 61"),
        ([], 'channels = ["Kite", "Two"]', "its channel is ruled out by the settings"),
        ([], 'blocks = [{ start = "19:00", end = "19:10", channels = "Two" }]', "it overlaps the priority block"),
        ([], 'require = "Darts"\n[[rules]]\nwords = "Cup"\nscore = 200', "Darts on Kite is required"),
        (
            [listing("Oche", "20:00-22:00", "Boxing", "Sport")],
            'max_consecutive_genre = 1\n[[rules]]\nwords = "Darts"\nscore = 1',
            "it would make 2 in a row of the genre sport, and the limit is 1",
        ),
        (
            [listing("Oche +1", "20:00-21:00", "Live: Cup", "Sport")],
            "max_consecutive_genre = 0",
            "its repeat is shown, at 20:00 on Oche +1",
        ),
    ],
)
def test_what_is_missed_has_its_reason(tmp_path, listings, settings, reason):
    fillers = [listing("Two", f"21:{n}0-21:{n}9", f"Clip {n}") for n in range(3)]
    listings = [DARTS, listing("Oche", "19:00-20:00", "Live: Cup", "Sport"), *fillers, *listings]
    arguments = files(tmp_path, listings, f"{settings}\n[scores]\ngenres = {{ Sport = 100 }}\nwords = {{ Cup = 90 }}")
    reasons = {
        own["programme"]: own["reason"] for own in answer("solve", *arguments, "-o", tmp_path / "a.html")["missed"]
    }
    assert reason in reasons["Live: Cup"] and reason in (tmp_path / "a.html").read_text("utf-8")


def test_the_page_fits_a_phone(browser, tmp_path):
    command("solve", INSTANCES / "tv/guide.xml", "--screens", 3, "-o", tmp_path / "plan.html")
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto((tmp_path / "plan.html").as_uri())
    overflows = (
        "[document.documentElement, ...document.querySelectorAll('.scroll')].map(e => e.scrollWidth > e.clientWidth)"
    )
    assert page.evaluate(overflows) == [False, False]
