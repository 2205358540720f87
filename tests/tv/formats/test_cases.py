"""Guides that were once misread, each with its right result."""

import bz2
import zipfile

import pytest
from helpers import CASES, answer, command, refusal, saved

import cpsched

TV = CASES / "tv"


def arguments(name):
    return [
        next((TV / name).glob("guide.*")),
        *(["--settings", TV / name / "venue.toml"] if (TV / name / "venue.toml").exists() else []),
    ]


@pytest.mark.parametrize(
    ("name", "score", "shown", "said"),
    [
        ("no-categories", 500, "Show 21", ""),
        ("bare-ampersand", 100, "Pots & Pans", "repaired 1 bare ampersand"),
        ("control-char", 50, "Quiz Night", "repaired 1 control character"),
        ("stray-byte", 100, "Café Crème à Noël", "repaired 1 stray byte"),
        ("html-entity-doctype", 100, "Café Derby", "repaired 1 HTML character name"),
        ("latin1-cp1252", 250, "Bob’s Quiz – Live", ""),
        ("xz", 100, "Café Derby", ""),
        ("one-bad-time", 100, "Quiz Night", ""),
        ("zone-CST", 50, "18:00-19:00", "CST as -06:00"),
        ("dst-default", 50, "20:00-21:00  Monday Match", "UTC+02:00"),
        ("mixed-offset", 150, "Late Talk", "UTC+02:00"),
        ("no-offset-local", 50, "20:00-21:00", "guide_timezone"),
        ("second-title", 200, "Noson Cwis", ""),
        ("sub-title", 200, "Weston v Southby", ""),
        ("second-display-name", 180, "7 HARB (7)", ""),
        ("second-category", 200, "Cup Final", ""),
        ("second-category-bonus", 160, "Cup Final", ""),
        ("unmatched-names", 550, "Café Derby", "no genre 'Sport'; the nearest is 'sports'"),
        ("night-block", 50, "Quiz Night", ""),
        ("no-programmes", 0, "stays dark", "no programmes"),
        ("block-dark", 0, "stays dark", "overlaps the priority block"),
        ("missing-stop-gap", 0, "stays dark", "1 programme with no stop"),
        ("empty-channel-attr", 0, "stays dark", "2 programmes with no channel"),
        ("clump", 50, "18:00-19:00", ""),
        ("channel-veto", 70, "Paid Match", "[never] channels"),
    ],
)
def test_results(name, score, shown, said):
    result = command("solve", *arguments(name), "-q")
    assert f"optimal, objective {score}," in result.stdout
    assert shown in result.stdout
    assert said in result.stderr
    assert bool(result.stderr) == bool(said)


def test_options():
    assert "Cup Final" in command("solve", *arguments("short-beats-match"), "--by-the-hour").stdout
    assert (
        "Late Darts"
        in command("solve", *arguments("require-channel-name"), "--require", "Harbour Two:20270514T2330").stdout
    )
    assert (
        cpsched.read(TV / "latin1-cp1252/guide.xml", encoding="cp1251").channels[0].programmes[1].title == "Cafй Derby"
    )


def test_plans():
    guide, *settings = arguments("clock-only-plan")
    assert answer("check", guide, TV / "clock-only-plan/plan.csv", *settings)["valid"]
    assert (
        "and the ids (Late Quiz on Harbour One) disagree"
        in command("check", guide, TV / "edited-title/plan.csv", *settings).stderr
    )


def test_other_packings(tmp_path):
    plain = TV / "clump/guide.xml"
    with zipfile.ZipFile(tmp_path / "guide.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(plain, "epg/guide.xml")
    packed = saved(tmp_path / "guide.xml.bz2", bz2.compress(plain.read_bytes()))
    assert cpsched.read(packed) == cpsched.read(tmp_path / "guide.zip") == cpsched.read(plain)


def test_unreadable_times(tmp_path):
    text = (TV / "one-bad-time/guide.xml").read_text("utf-8")
    assert cpsched.read(TV / "one-bad-time/guide.xml", date="2027-05-21").channels[0].programmes[0].start == 0
    assert (
        "1 programme with a time that cannot"
        in command("solve", saved(tmp_path / "a.xml", text.replace("0520240000", "1320240000"))).stderr
    )
    assert "unknown time zone 'XYZ'" in refusal("solve", saved(tmp_path / "b.xml", text.replace("+0200", "XYZ")))


def test_a_guide_that_reuses_an_id(public, tmp_path):
    guide = public / "tv/ecuador_iptv.json"
    result = command("solve", guide, "-q", "-o", tmp_path / "plan.json")
    assert (result.exit_code, result.stderr.count("warning"), "their times tell them apart" in result.stderr) == (
        0,
        1,
        True,
    )
    assert answer("check", guide, tmp_path / "plan.json")["valid"]
