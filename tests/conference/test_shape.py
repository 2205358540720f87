"""The shape of a programme, as organisers meet it."""

import pytest
from helpers import INSTANCES, answer, refusal, warnings
from programmes import PROGRAMME, SOME_WORK, TWO_DAYS, event, planned

import cpsched
from cpsched.conference import drafting
from cpsched.conference.formats.roles import Clues, guess_role
from cpsched.conference.goals import goals
from cpsched.core.options import Options
from cpsched.solving.run import Run

FLAWS = ("out_of_order", "small_plenaries", "keynotes_together", "late_starts")


def test_forty_talks(tmp_path):
    result, rows = planned(PROGRAMME / "forty-talks.xlsx", tmp_path / "plan.csv")
    assert [result[name] for name in (*FLAWS, "overflow", "track_overlap", "short_talks_apart")] == [0] * 7
    assert (rows[0], rows[-1][2:]) == (("10", "09:00", "Welcome", "Main Hall"), ("Closing remarks", "Main Hall"))
    assert [row[:2] for row in rows if row[2].startswith("Keynote")] == [("10", "09:15"), ("11", "09:00")]
    assert [row[:2] for row in rows if row[2] == "Lunch"] == [("10", "12:30"), ("11", "12:30")]
    assert [row[2][-1] for row in rows if row[2].startswith("Lightning")] == list("1234567")


def test_a_draft_without_kernels_has_the_outline():
    instance, rounds = cpsched.read(PROGRAMME / "forty-talks.xlsx"), iter([False, False, True])
    run = Run(lambda plan: cpsched.check(instance, plan), goals(instance, None, None), Options())
    drafting.draft(instance, run, until=rounds.__next__)
    assert [run.best.verdict.details[name] for name in FLAWS] == [0] * 4


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_the_small_cases(tmp_path, method):
    def rows(name, *options):
        result, own = planned(PROGRAMME / name / "in", tmp_path / "plan.csv", "--method", method, *options)
        assert (result["status"], result["penalty"]) == ("optimal", 0)
        return own

    assert [row[3] for row in rows("plenary-small-room")] == ["Hall"] * 3
    assert [row[:2] for row in rows("scattered-days")] == [(d, f"{h:02}:00") for d in ("10", "11") for h in (9, 10, 11)]
    for changeover in (0, 5):
        assert [row[1] for row in rows("odd-starts", "--changeover", changeover)] == [
            "09:00",
            "09:30",
            "10:00",
            "10:30",
        ]


def test_two_pins_and_a_changeover_are_explained_in_that_order():
    result = answer("solve", PROGRAMME / "pinned-changeover/in", "--changeover", 5)
    assert result["explanation"][:3] == [
        "Welcome is pinned to 2027-06-10 09:00.",
        "Keynote is pinned to 2027-06-10 09:15.",
        "Rooms and speakers need 5 minutes between sessions.",
    ]


TITLES = {
    "opening": "Welcome!|Opening Remarks|WELCOME & INTRODUCTION|Kick-off|Eröffnung|"
    "Welcome to Moss Days 2027|Day 2 welcome|Welcome back|Chair's welcome|Welcome from the organisers",
    "closing": "Closing|Day 1: Wrap-up|Closing session and awards|Closing MossCon 2027|"
    "Farewell: see you soon|Abschluss",
    "keynote": "Keynote|Keynote: Soil|Keynote 2 - Soil|Soil (keynote)|Day 2 keynote|[Keynote] Soil",
    "opening keynote": "Opening keynote: Soil",
    "closing keynote": "Closing Keynote – Soil",
    "": "Opening the black box|Closing the loop|Welcome reception|Keynotes for shy people|How to give a keynote|"
    "Breaking changes|Close to the metal|Welcome to Rust|Lunch|Opening from the inside: a history of tins",
}


@pytest.mark.parametrize(("title", "role"), [(title, role) for role, own in TITLES.items() for title in own.split("|")])
def test_roles_by_title(title, role):
    assert guess_role(Clues(title, "Talk", "", 30, has_speakers=True)) == role


@pytest.mark.parametrize(
    ("kind", "role"),
    [
        ("Keynote (45 min)", "keynote"),
        ("Meal", "break"),
        ("Coffee break", "break"),
        ("Breakout", ""),
        ("Lunch talk", ""),
    ],
)
def test_roles_by_type(kind, role):
    assert guess_role(Clues("Soil", kind, "", 30, has_speakers=True)) == role


def test_a_guess_is_said_and_a_column_overrules_it(tmp_path):
    source = event(tmp_path, "Session,Minutes\nClosing,60\nMoss,60\nWelcome,60\n")
    assert "'Welcome' for the opening; a column Role overrules" in warnings(source)
    source = event(tmp_path, "Session,Minutes,Role\nClosing,60,talk\nMoss,60,Closing\nWelcome,60,Talk\nHi,60,opening\n")
    rows = planned(source, tmp_path / "plan.csv")[1]
    assert (warnings(source), rows[0][2], rows[-1][2]) == ("", "Hi", "Moss")
    source = event(tmp_path, "Session,Minutes,Role\nMoss,60,opening\nFerns,60,finale\n")
    assert "line 3: 'finale' is no role" in refusal("solve", source)


def test_each_day_can_have_its_own_opening_and_closing(tmp_path):
    titles = ["Day 2 welcome", "Goodbye", "Moss", "Ferns", "Thursday wrap-up", "Welcome"]
    source = event(tmp_path, "Session,Minutes\n" + "".join(f"{title},30\n" for title in titles), TWO_DAYS)
    rows = planned(source, tmp_path / "plan.csv")[1]
    assert [row[2] for row in rows] == ["Welcome", "Moss", "Thursday wrap-up", "Day 2 welcome", "Ferns", "Goodbye"]


def test_each_track_can_have_its_own_opening(tmp_path):
    rows = "".join(f"{track} {n},30,{track},{role}\n" for track in "AB" for n, role in enumerate(["", "", "opening"]))
    result, plan = planned(event(tmp_path, f"Session,Minutes,Track,Role\n{rows}", TWO_DAYS), tmp_path / "plan.csv")
    assert (sorted(row[2] for row in plan if row[1] == "09:00"), result["penalty"]) == (["A 2", "B 2"], 0)


def test_inputs_without_a_shape():
    scattered = answer("solve", PROGRAMME / "scattered-days/in", "--no-shape", *SOME_WORK)
    export = answer("solve", INSTANCES / "conference/meetup.json", *SOME_WORK)
    assert {"penalty", "day_holes"}.isdisjoint({*scattered, *export})


@pytest.mark.parametrize(
    ("prefers", "avoids", "place"),
    [
        ("Friday afternoon", "", ("11", "12:00", "Hall")),
        ("Fri 11:00; Attic", "", ("11", "11:00", "Attic")),
        ("Friday 13:00-15:00 in the attic", "", ("11", "13:00", "Attic")),
        ("", "Thursday, Hall", ("11", "09:00", "Attic")),
        ("not Hall", "before 10:00; Fri", ("10", "10:00", "Attic")),
    ],
)
def test_soft_wishes(tmp_path, prefers, avoids, place):
    cells, plan = f'"{prefers}","{avoids}"', tmp_path / "plan.csv"
    own = event(tmp_path, f"Session,Minutes,Preferred time,Avoid\nMoss,120,{cells}\nFerns,60,,\n", TWO_DAYS)
    people = f"Speaker,Would rather,Rather not\nAnn,{cells}\n"
    speakers = event(tmp_path / "b", "Session,Minutes,Speakers\nMoss,120,Ann\nFerns,60,Bo\n", TWO_DAYS, people=people)
    for source in (own, speakers):
        result, rows = planned(source, plan)
        assert ([(*row[:2], row[3]) for row in rows if row[2] == "Moss"], result["not_met"]) == ([place], [])


def test_soft_wishes_that_are_not_met_are_listed(tmp_path):
    sessions = "Session,Minutes,Speakers,Fixed slot,Prefers\nMoss,60,Ann,09:00,Celar\n"
    source = event(tmp_path, sessions, people="Person,Avoids\nAnn,morning\n")
    sentence = "Moss is at 2027-06-10 09:00, and Ann's wish was to avoid morning."
    assert planned(source, tmp_path / "plan.csv", "--no-shape")[0]["not_met"] == [sentence]
    assert "line 2: 'celar' matches no slot and no room" in warnings(source)
