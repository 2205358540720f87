"""Saying what you want: marks, words, rules, weights and protection."""

import pytest
from guides import files, listing, programmes, read, shown
from helpers import command, refusal

import cpsched

HOUR, EVENING = "19:00-20:00", "19:00-21:00"
LIVE = listing("Kite", HOUR, "Live: Felby v Norcott", "Sport")


def score(tmp_path, settings, title, *elements):
    return programmes(read(tmp_path, [listing("Kite", HOUR, title, *elements)], settings))[0].score


@pytest.mark.parametrize(
    ("change", "title", "elements"),
    [
        *(
            (20, title, ["Sport"])
            for title in ("Live Rugby", "Rugby LIVE", "Rugby (L)", "Rugby ᴸᶦᵛᵉ", "Fútbol en directo")
        ),
        (20, "Rugby", ["Sports event"]),
        (20, "Rugby", ["<live/>"]),
        (20, "Rugby", ["<desc>Live coverage from Felby, with highlights of the morning.</desc>"]),
        *((-15, title, []) for title in ("Rugby (R)", "Replay: Rugby", "Rugby - Wiederholung", "Live: Rugby [Rpt]")),
        (-15, "Rugby", ["Sports event", "<previously-shown/>"]),
        (-15, "Rugby", ["<desc>Another chance to see the final.</desc>"]),
        (0, "Rugby Highlights", ["Sports event"]),
        *((0, title, []) for title in ("Live and Let Live", "Saturday Night Live", "Canal Lives", "Live at the Forum")),
        (0, "Live Wire", ["Film"]),
        (0, "Neighbours", ["<desc>They live from hand to mouth.</desc>"]),
        (-50, "No Eastwick game today", []),
        (-50, "Off Air", []),
        (-50, "Felby v Norcott - POSTPONED", []),
    ],
)
def test_marks(tmp_path, change, title, elements):
    assert score(tmp_path, "[scores]\nlive_bonus = 20\nrepeat_penalty = 15", title, *elements) == 50 + change


@pytest.mark.parametrize(
    ("setting", "title", "element"),
    [
        ('words = { "Atletico Brisa" = 200 }', "Atlético Brisa v Dunmere", "Sport"),
        ('words = { "Brøndby" = 200 }', "BRONDBY v Dunmere", "Sport"),
        ("words = { Eastwick = 200 }", "League", "<team>Eastwick</team>"),
        ("words = { Eastwick = 200 }", "League", "<keyword>Eastwick</keyword>"),
        ('titles = { "Bob\'s Cafe" = 200 }', "Bob’s Café", "Sport"),
        ("genres = { Futbol = 200 }", "League", "Fútbol"),
    ],
)
def test_names_are_found_however_they_are_spelled(tmp_path, caplog, setting, title, element):
    assert (score(tmp_path, f"[scores]\n{setting}", title, element), caplog.text) == (200, "")


@pytest.mark.parametrize(
    "settings",
    [
        "[scores]\nwords = { Eastwick = 200, Hlts = 10 }\ngenres = { Sport = 100, Soap = 0 }",
        '[[rules]]\nword = "Eastwick"\ngenre = "Sport"\nhighlights = false\nscore = 200\n[scores]\nlive_bonus = 1',
    ],
)
@pytest.mark.parametrize(
    "rival",
    [
        ("Canal Street", "Soap", "<desc>Eastwick tells a secret.</desc>"),
        ("Eastwick v Dunmere Hlts", "Sport"),
        ("No Eastwick game today",),
    ],
)
def test_the_live_match_beats_what_only_names_the_team(tmp_path, settings, rival):
    assert shown(read(tmp_path, [listing("Two", HOUR, *rival), LIVE], settings)) == [["Live: Felby v Norcott"]]


@pytest.mark.parametrize(
    ("rule", "applies"),
    [
        ('words = ["Ashby", "Felby"]\nsport = true\nlive = "yes"', True),
        ('all_words = ["Felby", "Norcott"]\nchannels = 401', True),
        ('all_words = ["Felby", "Ashby"]', False),
        ('words = "Felby"\nnot_words = "Norcott"', False),
        ('words = "Felby"\nnot-genres = ["Sport"]', False),
        ("live = true\nrepeat = true", False),
    ],
)
def test_all_of_a_rule_has_to_hold_and_the_first_wins(tmp_path, rule, applies):
    settings = f"[[rules]]\n{rule}\nscore = 1\n[[rules]]\nscore = 2\n[scores]\nwords = {{ Felby = 99 }}"
    assert programmes(read(tmp_path, [LIVE], settings))[0].score == (1 if applies else 2)


@pytest.mark.parametrize(
    ("title", "description", "plays"),
    [
        ("Felby v Norcott", "The winners face Eastwick.", False),
        ("League", "Felby v Norcott. The winners face Eastwick.", False),
        ("League", "Eastwick Town v Norcott, from the Lane.", True),
        ("League", "Eastwick host Norcott.", True),
    ],
)
def test_a_team_that_is_only_mentioned_does_not_play(tmp_path, title, description, plays):
    rule = '[[rules]]\nteams = "Eastwick"\nscore = 200'
    assert score(tmp_path, rule, title, "Sport", f"<desc>{description}</desc>") == (200 if plays else 50)


@pytest.mark.parametrize("genre", ["Horror film", "Film / Horror", "HORRORS"])
def test_a_banned_genre_is_found_within_a_category(tmp_path, caplog, genre):
    assert shown(read(tmp_path, [listing("Kite", HOUR, "Saw", genre)], '[never]\ngenres = ["Horror"]')) == [[]]
    assert "has no genre" not in caplog.text


def test_a_rule_that_an_earlier_one_always_beats_is_named(tmp_path, caplog):
    read(tmp_path, [LIVE], '[[rules]]\nsport = true\nscore = 70\n[[rules]]\nteams = "Felby"\nscore = 500')
    assert "rules[1]: it gives no score, as the earlier rules[0] applies" in caplog.text


FINAL = [listing("Kite", EVENING, "Live: Eastwick v Dunmere"), listing("Two", "18:00-21:00", "Old Film")]
SCREENS = '[[screens]]\nname = "Big"\nweight = 2.5\n[[screens]]\nname = "Terrace"\nopening = "19:00"\n'
SCREENS += '[[screens]]\nname = "Snug"'


@pytest.mark.parametrize(
    ("screens", "has_it"),
    [("1", [1, 0, 0]), ("2", [1, 1, 0]), ('"all"', [1, 1, 1]), ('["terrace", "Snug"]', [0, 1, 1])],
)
def test_the_favourite_goes_to_the_main_screen_or_to_several(tmp_path, screens, has_it):
    rule = f'[[rules]]\nwords = "Eastwick"\nscore = 200\nscreens = {screens}\n'
    on_each = shown(read(tmp_path, FINAL, rule + SCREENS, "18:00-21:00"))
    assert [own.count("Live: Eastwick v Dunmere") for own in on_each] == has_it


def test_of_screens_that_are_alike_the_first_gets_the_best(tmp_path):
    on_each = shown(read(tmp_path, FINAL, "screens = 3\n[scores]\nlive_bonus = 9", "18:00-21:00"))
    assert on_each == [["Live: Eastwick v Dunmere"], ["Old Film"], []]


@pytest.mark.parametrize(
    ("settings", "end"),
    [("", "20:30"), ("protect_live = true", "21:00"), ('[[rules]]\nwords = "Felby"\nprotect = true', "21:00")],
)
def test_a_live_match_is_not_left_early(tmp_path, settings, end):
    listings = [listing("Kite", EVENING, "Live: Felby v Norcott"), listing("Oche", "20:30-22:00", "Live: Final")]
    instance = read(tmp_path, listings, f"{settings}\n[scores]\nwords = {{ Final = 120 }}", partial=True)
    assert instance.clock(cpsched.solve(instance).solution.in_order()[0].end) == end


def test_a_live_match_is_shown_until_closing(tmp_path):
    listings = [listing("Kite", "20:00-22:05", "Live: Final"), listing("Two", "20:00-22:05", "Old Film")]
    printed = command("solve", *files(tmp_path, listings)).stdout
    assert "20:00-22:00  Live: Final (until closing)" in printed and "objective 100," in printed
    assert "Old Film on Two (402): it lies outside the opening hours 19:00-22:00; --partial" in printed


def test_the_template_shows_a_third_match_and_no_shopping(tmp_path):
    times = ("12:00-14:00", "14:00-16:00", "16:00-18:00")
    listings = [listing("Kite", own, f"Live: Match {n}", "Football") for n, own in enumerate(times)]
    guide, *_ = files(tmp_path, [*listings, listing("Shop", "18:00-20:00", "Pans", "Teleshopping")])
    command("template", "tv", "-o", tmp_path / "bar.toml")
    assert shown(cpsched.read(guide, settings=tmp_path / "bar.toml")) == [[f"Live: Match {n}" for n in range(3)]]


def test_a_programme_without_a_title_gets_a_name(tmp_path):
    listings = [listing("Kite", HOUR, "", "Sport"), listing("Kite", "20:00-21:00", " ", "<sub-title>Final</sub-title>")]
    assert shown(read(tmp_path, listings)) == [["Untitled sport programme", "Final"]]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("[[rules]]\nlive = true", "venue.toml: rules[0]: this rule does nothing"),
        ("[[rules]]\nwrods = 1\nscore = 1", "rules[0].wrods: unknown key; the nearest is 'words'"),
        ("[[rules]]\nwords = []\nscore = 1", "rules[0].words: this list is empty"),
        ('[[rules]]\nlive = "maybe"\nscore = 1', "rules[0].live: expected true or false"),
        ("[[rules]]\nscreens = 0", "rules[0].screens: the number of screens must be from 1"),
        ('[[rules]]\nscreens = "Yard"', "rules[0].screens: there is no screen 'Yard'"),
        ("[[screens]]\nrules = [{ screens = 2 }]", "belongs in the venue's [[rules]]"),
        ("[[screens]]\nweight = 0", "screens[0].weight: a screen's weight must be a number above 0"),
        ('fallback = "Kyte"', "fallback: the guide has no channel with the id or name 'Kyte'; the nearest is 'Kite'"),
    ],
)
def test_bad_settings(tmp_path, settings, message):
    assert message in refusal("solve", *files(tmp_path, [LIVE], settings))
