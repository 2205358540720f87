import gzip

import pytest
from helpers import INSTANCES, command, refusal, saved

import cpsched

GUIDE, VENUE = INSTANCES / "tv/guide.xml", INSTANCES / "tv/venue.toml"


def programme(start, stop=None, title="Show", categories=()):
    stop = f' stop="{stop}"' if stop else ""
    inside = "".join(f"<category>{c}</category>" for c in categories)
    return f'<programme start="{start}"{stop} channel="one"><title>{title}</title>{inside}</programme>'


def read(tmp_path, programmes, settings="", head=""):
    guide = saved(tmp_path / "g.xml", f"{head}<tv>{''.join(programmes)}</tv>")
    return cpsched.read(guide, settings=saved(tmp_path / "v.toml", settings))


def times(instance):
    return [(p.start, p.end) for p in instance.channels[0].programmes]


def test_the_example_shows_titles_channels_and_clock_times():
    printed = command("solve", GUIDE, "--settings", VENUE, "--require", "rivers", "--problem", "tv")
    assert "ambiguous" in printed.stderr
    printed = command("solve", GUIDE, "--settings", VENUE).stdout
    assert all(part in printed for part in ("21:00-22:00  Cup Football", "Café Music", "00:30-01:00", "optimal"))


def test_a_guide_alone_works_packed_or_not(tmp_path):
    assert cpsched.read(saved(tmp_path / "g.xml.gz", gzip.compress(GUIDE.read_bytes()))) == cpsched.read(GUIDE)
    assert cpsched.solve(cpsched.read(GUIDE)).objective > 0


def test_offsets_are_brought_to_the_venues_zone(tmp_path):
    listed = [programme("20270514100000 -0400", "20270514150000"), programme("20270514180000 +0200", "202705141700 Z")]
    assert times(read(tmp_path, listed, 'timezone = "Europe/Berlin"')) == [(16 * 60, 17 * 60), (18 * 60, 19 * 60)]


@pytest.mark.parametrize(
    ("day", "start", "stop", "length", "hours"),
    [
        ("2027-03-27", "20270328013000 +0100", "20270328033000 +0200", 60, 5),
        ("2027-10-30", "20271031013000 +0200", "20271031033000 +0100", 180, 7),
    ],
)
def test_daylight_saving_time(tmp_path, day, start, stop, length, hours):
    settings = f'date = {day}\ntimezone = "Europe/Berlin"\nopening = "22:00"\nclosing = "04:00"'
    instance = read(tmp_path, [programme(start, stop)], settings)
    ((first, last),) = times(instance)
    assert (last - first, instance.clock(first), instance.clock(last)) == (length, "01:30", "03:30")
    assert instance.closing_time - instance.opening_time == 60 * hours


def test_a_missing_stop_is_the_next_start(tmp_path, caplog):
    instance = read(tmp_path, [programme(f"20270514{hour}0000") for hour in (12, 10, 13)])
    assert sorted(times(instance)) == [(600, 720), (720, 780)]
    assert "1 programme with no stop" in caplog.text


def test_categories_and_scores(tmp_path):
    kinds = [("A", ["Live", "Sports"]), ("B", []), ("Final", ["Sports"]), ("D", ["Drama", "Crime"])]
    listed = [programme(f"20270514{10 + n}00", f"20270514{11 + n}00", *kind) for n, kind in enumerate(kinds)]
    instance = read(tmp_path, listed, "[scores]\ndefault = 1\ngenres = { sports = 7 }\ntitles = { FINAL = 9 }")
    found = [(p.genre, p.score) for p in instance.channels[0].programmes]
    assert found == [("sports", 7), ("other", 1), ("sports", 9), ("drama", 1)]


def test_entities_are_never_resolved(tmp_path):
    definitions = saved(tmp_path / "own.dtd", '<!ENTITY name "resolved">')
    listed = [programme("202705141000", "202705141100", "&name;")]
    instance = read(tmp_path, listed, head=f'<!DOCTYPE tv SYSTEM "{definitions.as_uri()}">')
    assert instance.channels[0].programmes[0].title == "&name;"
    with pytest.raises(cpsched.InputError, match="entities are never resolved"):
        read(tmp_path, listed, head='<!DOCTYPE tv [<!ENTITY name "text">]>')


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('openning = "10:00"', "v.toml: openning: unknown key"),
        ('opening = "25:00"', "v.toml: opening: expected a clock time"),
        ('timezone = "Europe/Nowhere"', "v.toml: timezone: unknown time zone"),
        ("date = 2030-01-01", "the guide covers 2027-05-14 to 2027-05-15"),
        ("[scores.channels]\nArenna = 3", "no channel with the id or name 'Arenna'"),
    ],
)
def test_bad_settings(tmp_path, settings, message):
    assert message in refusal("solve", GUIDE, "--settings", saved(tmp_path / "v.toml", settings))
