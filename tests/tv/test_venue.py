"""Several screens, scores by the hour, and a venue's settings."""

import json

import openpyxl
import pytest
from brute_force import assert_tv_optimum
from helpers import INSTANCES, answer, command, saved

import cpsched
from benchmarks import ruled, seeded
from cpsched.tv import Channel, Instance, Programme, Screen

GUIDE = """<tv>
<channel id="a"><display-name>Arena</display-name><lcn>401</lcn></channel>
<channel id="b"><display-name>Bazaar</display-name></channel>
<programme start="202705151900 +0200" stop="202705152100 +0200" channel="a"><title>League</title>
  <desc>Northport at home</desc><category>Sports</category><live/></programme>
<programme start="202705151900 +0200" stop="202705152000 +0200" channel="b"><title>Pans</title>
  <desc>Northportland pans</desc><category>Shopping</category><previously-shown/></programme>
</tv>"""


@pytest.mark.parametrize("seed", range(48))
def test_against_brute_force(seed):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS) if seed // 2 >> bit & 1]
    partial = seed % 3 == 0
    instance = ruled.venue_instance(seed, extensions, partial=partial, day=5 if partial else 9)
    assert_tv_optimum(instance)


def test_prices_that_stay_above_the_optimum_do_not_hold_up_its_proof():
    instance = Instance(
        channels=[
            Channel(0, [Programme(0, 0, 4, "a", 37), Programme(1, 4, 6, "a", 72), Programme(2, 6, 7, "a", 65)]),
            Channel(1, [Programme(0, 2, 8, "a", 75), Programme(1, 9, 15, "b", 41)]),
        ],
        screens=[Screen(closing_time=9, scores={(0, 0): 80}), Screen(opening_time=2, scores={(0, 0): 5})],
        closing_time=11,
        min_duration=4,
        switch_penalty=1,
        termination_penalty=1,
        partial=True,
        by_the_hour=True,
        genre_penalty=1,
    )
    assert cpsched.solve(instance, work_limit=1, workers=1).status == "optimal"


def venue(tmp_path, settings):
    return saved(tmp_path / "guide.xml", GUIDE), "--settings", saved(tmp_path / "venue.toml", settings)


@pytest.mark.parametrize(
    ("settings", "score"),
    [
        ("by_the_hour = true", 100),
        ("screens = 2\n[scores]\nwords = { northport = 200 }", 250),
        ("screens = 2\n[scores]\nlive_bonus = 7\nrepeat_penalty = 20", 87),
        ('screens = 2\nchannels = ["401"]\nby_the_hour = true', 100),
        ('[never]\nchannels = ["Arena"]\n[scores]\ngenres = { Sports = 900 }', 50),
        ('screens = 2\n[never]\ngenres = ["shopping"]', 50),
        ('screens = 2\n[never]\ntitles = ["League", "Pans"]', 0),
        ('by_the_hour = true\n[hours]\nmon-sun = "closed"\nsaturday = "12:00-20:30"', 75),
        ('[[screens]]\nclosing = "20:00"\n[[screens]]\nname = "Bar"\nscores = { default = 70 }', 120),
    ],
)
def test_settings(tmp_path, settings, score):
    result = answer("solve", *venue(tmp_path, settings))
    assert (result["status"], result["objective"]) == ("optimal", score)


def test_a_dark_screen_gets_its_reason(tmp_path):
    result = answer(
        "solve",
        *venue(tmp_path, '[[screens]]\n[[screens]]\n[[screens]]\n[[screens]]\nname = "Yard"\nclosing = "12:00"'),
    )
    assert [sentence.partition(": ")[2] for sentence in result["dark"]] == [
        "all that it could show is on another screen.",
        "nothing is on air in its opening hours.",
    ]


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_plans_are_read_back(tmp_path, suffix):
    rules, plan = (INSTANCES / "tv/cafe.json", "--screens", 2), tmp_path / f"plan.{suffix}"
    result = answer("solve", *rules, "-o", plan)
    verdict = answer("check", rules[0], plan, *rules[1:])
    assert (verdict["valid"], verdict["objective"]) == (True, result["objective"])
    assert "There is no screen 2." in answer("check", rules[0], plan)["violations"]


def test_only_several_screens_are_numbered(tmp_path):
    for screens in (1, 2):
        instance = cpsched.read(INSTANCES / "tv/cafe.json", screens=screens)
        cpsched.write(instance, cpsched.solve(instance).solution, tmp_path / "plan.json")
        entries = json.loads((tmp_path / "plan.json").read_text())["scheduled_programs"]
        assert {entry.get("screen") for entry in entries} == ({1, 2} if screens > 1 else {None})


def test_the_sheet_for_the_staff(tmp_path):
    command(
        "solve",
        *venue(tmp_path, 'opening = "18:00"\nclosing = "21:00"\nby_the_hour = true'),
        "-o",
        tmp_path / "plan.xlsx",
    )
    rows = [row[1:5] for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Staff"].values]
    assert rows[1:] == [
        ("18:00", "19:00", "off", None),
        ("19:00", "21:00", "switch", "401"),
        ("21:00", None, "off", None),
    ]
