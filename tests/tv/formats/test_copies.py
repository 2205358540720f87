"""Which listings are one event."""

import pytest
from guides import files, listing, programmes, read, shown
from helpers import answer, command, saved

import cpsched

MATCH = "Eastwick v Dunmere"
EVENING, LATE, NOON = "19:00-21:00", "21:30-23:30", "12:00-14:00"
REPEAT = "<previously-shown/>"


def sub(text):
    return f"<sub-title>{text}</sub-title>"


def desc(text):
    return f"<desc>{text}</desc>"


def episode(text, system="xmltv_ns"):
    return f'<episode-num system="{system}">{text}</episode-num>'


def events(tmp_path, *listings):
    found = programmes(read(tmp_path, [listing(*own) for own in listings], hours="00:00-24:00"))
    return len({programme.event or number for number, programme in enumerate(found)})


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("Kite", EVENING, "Darts"), ("Kite HD", EVENING, "Darts (HD)")),
        (("Kite", "19:00-19:30", "Quiz"), ("Kite +1", "20:00-20:30", "Quiz")),
        (("Kite", EVENING, "Live: Darts"), ("Kite plus 2", "21:00-23:00", "Live: Darts")),
        (("Kite One North", EVENING, "Quiz"), ("Kite One Wales", EVENING, "QUIZ")),
        (("Kite", EVENING, "Cup Final"), ("Oche", EVENING, "Cup Final")),
        (("Kite", EVENING, f"Live: {MATCH}"), ("Oche", "18:30-21:00", "League: Eastwick vs. Dunmere")),
        (
            ("Kite", EVENING, "Football", sub(MATCH)),
            ("Oche", EVENING, "Soccer", "<team>Dunmere</team><team>Eastwick</team>"),
        ),
        (("Kite", EVENING, "Atlético v Dunmere"), ("Oche", EVENING, "Atletico v Dunmere")),
        (("Kite", EVENING, "Film", desc("A thief retires.")), ("Oche", EVENING, "Film", desc("A thief retires. [S]"))),
        (("Kite", EVENING, f"Live: {MATCH}"), ("Kite", LATE, MATCH)),
        (("Kite", EVENING, f"Live: {MATCH}"), ("Oche", "20:00-22:00", f"Live: {MATCH}")),
        (("Kite", EVENING, MATCH), ("Kite", "21:00-23:00", MATCH)),
        (("Kite", EVENING, f"Live: {MATCH}"), ("Kite", "22:00-23:00", f"{MATCH} (R)")),
        (("Kite", "12:00-12:30", "Quiz"), ("Kite", "19:00-19:30", "Quiz", REPEAT)),
        (
            ("Kite", "12:00-12:30", "Quiz", episode("1.4/9.")),
            ("Two", "19:00-19:30", "Quiz", episode("S02E05", "onscreen")),
        ),
        (("Kite", NOON, "Old Film"), ("Kite", EVENING, "Old Film")),
        (("Kite1 North", EVENING, "Racing Live", "Sport"), ("Kite1 +1", "20:00-22:00", "Racing Live", "Sport")),
        (("Kite", EVENING, "Rugby", sub(MATCH)), ("Oche", EVENING, "Rugby", sub(f"Premiership: {MATCH}"))),
        (
            ("Kite", EVENING, "Liga", sub("Eastwick - Dunmere"), "Sport"),
            ("Oche", EVENING, "Fútbol", sub(MATCH), "Sport"),
        ),
    ],
)
def test_one_event(tmp_path, one, other):
    assert events(tmp_path, one, other) == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (
            ("Sport 1", EVENING, "Cup Tie", desc("Live football.")),
            ("Sport 2", EVENING, "Cup Tie", desc("Live football.")),
        ),
        (("Kite", EVENING, "College Football"), ("Oche", EVENING, "College Football")),
        (("Kite", EVENING, "League", sub(MATCH)), ("Kite HD", EVENING, "League", sub("Felby v Norcott"))),
        (("Kite", EVENING, "Cup Tie", desc("From Felby.")), ("Oche", EVENING, "Cup Tie", desc("From Ashby."))),
        (("Kite", EVENING, f"Rugby: {MATCH}", "Rugby"), ("Oche", EVENING, f"Cricket: {MATCH}", "Cricket")),
        (("Kite", EVENING, MATCH), ("Kite", LATE, f"{MATCH}: Highlights")),
        (("Kite", "18:00-19:00", f"Preview: {MATCH}"), ("Kite", EVENING, f"Live: {MATCH}")),
        (("Kite", NOON, MATCH, REPEAT), ("Kite", EVENING, f"Live: {MATCH}")),
        (("Kite", NOON, "Live: World Open"), ("Kite", EVENING, "Live: World Open")),
        (("Kite", "19:00-20:00", MATCH), ("Kite", "20:10-21:10", MATCH)),
        (("Kite", NOON, "World Report", "News"), ("Kite", EVENING, "World Report", "News")),
        (("Kite", "12:00-12:30", "Canal Street"), ("Kite", "19:00-19:30", "Canal Street")),
        (("Kite", NOON, "Old Cases", episode("0.1.")), ("Kite", EVENING, "Old Cases", episode("0.2."))),
        (
            ("Kite", NOON, "Darts", episode("2027-05-15", "original-air-date")),
            ("Oche", NOON, "Darts", episode("2027-05-15", "original-air-date")),
        ),
        (("Kite", EVENING, "Football", sub(MATCH)), ("Oche", EVENING, "Women's Football", sub(MATCH))),
        (("Kite", NOON, "Snooker", sub("Day 5")), ("Kite", EVENING, "Snooker", sub("Day 5"))),
        (("Kite", EVENING, ""), ("Kite HD", EVENING, "")),
    ],
)
def test_two_events(tmp_path, one, other):
    assert events(tmp_path, one, other) == 2


def test_a_bare_listing_does_not_join_two_that_differ(tmp_path):
    one, other = ("Kite", EVENING, "Cup Tie", sub("North")), ("Oche", EVENING, "Cup Tie", sub("South"))
    assert events(tmp_path, one, ("Two", EVENING, "Cup Tie"), other) == 2


COPIES = [
    listing("Kite +1", "20:00-22:00", f"Live: {MATCH}"),
    listing("Kite", EVENING, f"Live: {MATCH}"),
    listing("Kite HD", EVENING, MATCH),
    listing("Oche", "19:00-22:00", "Darts"),
]
FANS = "screens = 2\n[scores]\nwords = { Eastwick = 200 }"


def test_a_match_is_on_one_screen_and_on_time(tmp_path):
    instance = read(tmp_path, COPIES, FANS)
    first, second = sorted(cpsched.solve(instance).solution.showings, key=lambda showing: showing.screen)
    assert (first.channel_id, second.channel_id) == ("Kite HD", "Oche")
    assert [(own.live, own.score) for own in programmes(instance)[:3]] == [(False, 199), (True, 200), (True, 200)]
    assert instance.find(f"Live: {MATCH}")[0] == "Kite"


def test_inspect_lists_them_and_a_setting_turns_it_off(tmp_path):
    assert "Kite 19:00, Kite HD 19:00, Kite +1 20:00" in command("inspect", *files(tmp_path, COPIES, FANS)).stdout
    assert all("Darts" not in own for own in shown(read(tmp_path, COPIES, f"separate_copies = true\n{FANS}")))


def test_an_earlier_plan_with_two_copies_stays_valid(tmp_path):
    guide, *settings = files(tmp_path, COPIES, FANS)
    rows = "".join(f"19:00,21:00,{channel},20270515T1900,{n}\n" for n, channel in enumerate(("Kite", "Kite HD"), 1))
    verdict = answer(
        "check", guide, saved(tmp_path / "a.csv", f"Start,End,Channel ID,Programme ID,Screen\n{rows}"), *settings
    )
    assert (verdict["valid"], verdict["objective"]) == (True, 400)
    assert "on Kite HD at 19:00 earns nothing, as it is the same event as" in verdict["copies"][0]


def test_a_ban_holds_for_a_copy_that_lacks_the_genre(tmp_path):
    listings = [listing("Kite", EVENING, "Slasher", "Horror"), listing("Kite HD", EVENING, "Slasher")]
    assert shown(read(tmp_path, listings, '[never]\ngenres = ["horror"]')) == [[]]


def test_a_match_on_all_screens_comes_from_one_feed_on_time(tmp_path):
    listings = [*COPIES[:3], listing("Kite +1", "19:00-20:00", "Gardens")]  # which would make the late copy pay
    instance = read(tmp_path, listings, 'screens = 3\n[[rules]]\nteams = "Eastwick"\nscore = 200\nscreens = "all"')
    assert [showing.channel_id for showing in cpsched.solve(instance).solution.showings] == ["Kite HD"] * 3


def test_the_twins_of_a_banned_channel_are_named(tmp_path, caplog):
    read(tmp_path, COPIES, '[never]\nchannels = ["Kite", "Kite +1"]')
    assert "never.channels[0]: Kite HD can still be shown" in caplog.text
