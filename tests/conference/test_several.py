"""Blocks of talks, and sessions that are given more than once."""

import pytest
from helpers import answer, command, refusal, saved, warnings
from programmes import SOME_WORK, event, frab_events, planned, rows_of, save_rows

import cpsched

HEADER = "Session,Minutes,Speakers,Block\nMoss,30,Ann,\n"
BEES, WORMS, ANTS = "Bees,3,Bo,Lightning\n", "Worms,7,Cy,lightning\n", "Ants,5,Bo,Lightning\n"
HALF_HOURS = "Date,Start,End\n2027-06-10,09:00,09:30\n2027-06-10,10:00,10:30\n"
NO_DATES = "Day,Start,End\nMonday,09:00,09:30\nMonday,10:00,10:30\n"


def minutes(rows, *titles):
    """Of each talk after the first."""
    starts = {row[2]: 60 * int(row[1][:2]) + int(row[1][3:]) for row in rows}
    return [starts[title] - starts[titles[0]] for title in titles[1:]]


@pytest.mark.parametrize("slots", [None, HALF_HOURS, NO_DATES])
def test_talks_run_back_to_back_and_every_format_reads_back(tmp_path, slots):
    source, plan = event(tmp_path, HEADER + BEES + WORMS + ANTS, *filter(None, [slots])), tmp_path / "plan.csv"
    rows = planned(source, plan, "--changeover", 10)[1]
    assert (minutes(rows, "Bees", "Worms", "Ants"), {row[3] for row in rows}) == ([3, 10], {"Hall"})
    assert sorted(f"{r['Session']} {r['Speakers']}" for r in rows_of(plan)) == [
        "Ants Bo",
        "Bees Bo",
        "Moss Ann",
        "Worms Cy",
    ]
    for suffix in ("csv", "xlsx", "json", "xml")[: 3 if slots == NO_DATES else 4]:
        command("report", source, plan, "-o", out := tmp_path / f"out.{suffix}")
        assert (answer("check", source, out)["violations"], answer("diff", source, plan, out)["moved"]) == ([], [])


@pytest.mark.parametrize("talk", ["Bees", "Worms"])
def test_a_talk_that_is_moved_alone_breaks_the_block(tmp_path, talk):
    source, plan = event(tmp_path, HEADER + BEES + WORMS + ANTS), tmp_path / "plan.csv"
    planned(source, plan)
    late = {"Start": "2027-06-10 12:00", "Slot": ""}
    save_rows(plan, [row | late if row["Session"] == talk else row for row in rows_of(plan)])
    fault = f"{talk} is at 2027-06-10 12:00 in Hall, which is not its place in the block Lightning"
    assert [own.rpartition(", whose")[0] for own in answer("check", source, plan)["violations"]] == [fault]
    result = answer("solve", source, "--initial", plan, "--keep", *SOME_WORK)
    assert [own.split(":")[0] for own in result["moved"]] == [talk]


def test_those_whose_talks_shift_within_a_block_are_told_and_keep_their_ids(tmp_path):
    source, old, new = event(tmp_path, HEADER + BEES + WORMS + ANTS), tmp_path / "old.xml", tmp_path / "new.xml"
    command("solve", source, *SOME_WORK, "-o", old)
    event(tmp_path, HEADER + BEES + ANTS)
    result = answer("solve", source, "--initial", old, "--keep", *SOME_WORK, "-o", new)
    assert {(notice["person"], notice["kind"]) for notice in result["tell"]} == {("Bo", "moved"), ("Cy", "removed")}
    assert {(e.get("id"), e.get("guid")) for e in frab_events(new)} < {
        (e.get("id"), e.get("guid")) for e in frab_events(old)
    }


def test_a_talk_that_the_plan_lacks_is_missing_and_then_added(tmp_path):
    source, plan = event(tmp_path, HEADER + BEES + WORMS), tmp_path / "plan.csv"
    planned(source, plan)
    event(tmp_path, HEADER + BEES + WORMS + ANTS)
    assert answer("check", source, plan)["violations"][0].startswith("Ants is not scheduled")
    assert [own[:4] for own in answer("solve", source, "--initial", plan, "--keep", *SOME_WORK)["added"]] == ["Ants"]


def test_what_one_talk_asks_holds_for_the_block(tmp_path):
    sessions = (
        "Session,Minutes,Speakers,Block,After,Room\nMoss,30,Ann,,,\nBees,5,Bo,L1,Ants,\nAnts,5,Cy,L1,Moss,Attic\n"
    )
    source = event(
        tmp_path, sessions, people="Person,Available\nBo,after 11:00\n", preferences="Person,Session\nDi,Bees\n"
    )
    result, rows = planned(source, plan := tmp_path / "plan.csv")
    assert (rows[1:], result["objective"]) == ([("10", "11:00", "Ants", "Attic"), ("10", "11:05", "Bees", "Attic")], 1)
    assert answer("why", source, plan, "bees")["name"] == "Block L1"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("A,5,x1,,,\nB,5,x1,10:00,,\n", "line 3: it follows other talks in the block"),
        ("A,5,x1,,2,\nB,5,x1,,,\n", "line 2: a talk of a block is given once"),
        ("A,5,x1,,,B\nB,5,x1,,,A\n", "each have to come after another of them"),
        ("A,5,,,often,\n", "line 2: 'often' is not how often it is given"),
        ("A,5,,,0,\n", "line 2: it is given 0 times"),
        ("A,5,,,101,\n", "line 2: too many runs"),
    ],
)
def test_bad_cells(tmp_path, rows, cause):
    assert cause in refusal("solve", event(tmp_path, f"Session,Minutes,Block,Fixed slot,Times given,After\n{rows}"))


def test_a_column_block_that_names_times_groups_nothing(tmp_path):
    source = event(tmp_path, "Session,Minutes,Block\nMoss,60,Morning\nFerns,60,Morning\n")
    assert "as it names times" in warnings(source)
    assert len(cpsched.read(source).sessions) == 2


@pytest.mark.parametrize("method", ["auto", "cpsat"])
@pytest.mark.parametrize("cell", ["2", "twice", "2x", "yes"])
def test_a_second_run_lets_everyone_in_once(tmp_path, method, cell):
    wishes = "Person,Session\n" + "".join(f"Guest {n},Grafting\n" for n in range(4))
    source = event(
        tmp_path,
        f"Session,Minutes,Speakers,Times given\nGrafting,60,Ann,{cell}\n",
        rooms="Room,Seats\nShed,3\n",
        preferences=wishes,
    )
    result, rows = planned(source, plan := tmp_path / "plan.csv", "--method", method)
    assert (result["status"], result["objective"], result["wishes"], result["wishes_met"]) == ("optimal", 4, 4, 4)
    assert [row[2] for row in rows] == ["Grafting", "Grafting (2)"]
    command("report", source, plan, "--timezone", "UTC", "-o", out := tmp_path / "out.xml")
    assert [e.findtext("title") for e in frab_events(out)] == ["Grafting"] * 2
    assert command("check", source, out, "-q").stderr == ""


def test_nobody_attends_twice(tmp_path):
    source = event(tmp_path, "Session,Minutes,Runs\nMoss,60,2\n", preferences="Person,Session\nDi,Moss\n")
    plan = saved(tmp_path / "plan.csv", "Session,Start,Room,Attendees\nMoss,09:00,Hall,Di\nMoss (2),10:00,Hall,Di\n")
    assert "Di attends Moss as well as another run of it." in answer("check", source, plan)["violations"]
