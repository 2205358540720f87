"""Things keep their identity from plan to plan, and share it with no other event's."""

import shutil
from pathlib import Path
from xml.etree import ElementTree

import icalendar
import pytest
from helpers import BRIEFLY, CASES, ROOT, answer, command, saved, tables

import cpsched

VERSION_2 = ROOT / "tests/formats/2"
SESSIONS = "Session,Speakers\nApples,Ann\nBees and thier hives,Bob\nCompost,Cy\n"


def slots(day="2027-05-15"):
    return "Date,Start,End\n" + "".join(f"{day},{hour}:00,{hour + 1}:00\n" for hour in range(10, 15))


@pytest.fixture
def fair(tmp_path):
    folder = tables(tmp_path / "in", sessions=SESSIONS, rooms="Room\nHall\n", slots=slots())
    cpsched.remember(folder, timezone="UTC")
    return folder


def in_frab(path):
    events = ElementTree.parse(path).iter("event")
    return {
        e.findtext("title")[:4]: (e.get("id"), e.get("guid"), [p.get("id") for p in e.iter("person")]) for e in events
    }


def in_calendar(path):
    return {
        str(event["summary"])[:4]: str(event["uid"]) for event in icalendar.Calendar.from_ical(path.read_bytes()).events
    }


def published(instance, plan, folder, suffix):
    """Into a file that replaces none."""
    (path := folder / f"published{suffix}").unlink(missing_ok=True)
    assert command("report", instance, plan, "--timezone", "UTC", "-o", path).exit_code == 0
    return in_frab(path) if suffix == ".xml" else in_calendar(path)


def solved(instance, path, *options):
    result = command("solve", instance, "-o", path, *BRIEFLY, *options)
    assert result.exit_code == 0, result.output
    return path


def test_a_mended_title_stays_in_its_place():
    case = CASES / "plans/retitle"
    result = command("solve", case / "in", "--initial", case / "old.csv", "--keep", "-q", *BRIEFLY)
    assert "'Frens and fronds' was taken for the same as 'Ferns and fronds'" in result.stderr
    assert ("10:00       60  Ferns and fronds  Hall" in result.stdout, "0 moved\n" in result.stdout) == (True, True)


@pytest.mark.parametrize(
    ("then", "now", "is_same"),
    [
        ("Bees,Bob", "Beez,Bob", True),
        ("Bees,Bob", "Bees: a year in the hive,Bob; Di", True),
        ("Bees,Diaz", "Beez,Díaz", True),
        ("Bees,Bob", "Beez,Di", False),
        ("Bees,Bob", "Wasps,Bob", False),
        ("Bees part 1,Bob", "Bees part 2,Bob", False),
        ("Workshop A,", "Workshop B,", False),
    ],
)
def test_a_close_name_needs_the_same_people(fair, tmp_path, then, now, is_same):
    saved(fair / "sessions.csv", f"Session,Speakers\nApples,Ann\n{then}\n")
    old = solved(fair, tmp_path / "old.csv")
    saved(fair / "sessions.csv", f"Session,Speakers\nApples,Ann\n{now}\n")
    result = answer("solve", fair, "--initial", old, "--keep", *BRIEFLY)
    assert [len(result[kind]) for kind in ("moved", "added", "removed")] == [0, not is_same, not is_same]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".xml"])
def test_ids_outlast_a_new_title_a_withdrawal_a_new_order_and_a_new_day(fair, tmp_path, suffix):
    old = solved(fair, tmp_path / f"old{suffix}")
    before = [published(fair, old, tmp_path, kind) for kind in (".xml", ".ics")]
    tables(fair, sessions="Session,Speakers\nCompost,Cy\nBees and their hives,Bob\n")
    tables(fair, slots=slots("2027-05-14") + slots().partition("\n")[2])
    new = solved(fair, tmp_path / f"new{suffix}", "--initial", old, "--keep", "--name", "Garden Fair")
    for ids, kind in zip(before, (".xml", ".ics")):
        del ids["Appl"]
        assert published(fair, new, tmp_path, kind) == ids


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xml"])
def test_a_given_id_outlasts_any_title(fair, tmp_path, suffix):
    saved(fair / "sessions.csv", "ID,Session\nA7,Apples\nB2,Bees\n")
    old = solved(fair, tmp_path / f"old{suffix}")
    saved(fair / "sessions.csv", "ID,Session\nB2,Honey\nA7,Bees\n")
    result = answer("solve", fair, "--initial", old, "--keep", *BRIEFLY)
    assert result["moved"] + result["added"] + result["removed"] == []


def test_titles_that_are_swapped_in_a_plan_swap_places_and_keep_their_ids(fair, tmp_path):
    old = solved(fair, tmp_path / "old.csv")
    text = old.read_text("utf-8-sig").replace("Apples", "@").replace("Compost", "Apples").replace("@", "Compost")
    new = saved(tmp_path / "new.csv", text.replace("Ann", "@").replace("Cy", "Ann").replace("@", "Cy"))
    assert len(answer("diff", fair, old, new)["moved"]) == 2
    assert published(fair, new, tmp_path, ".ics") == published(fair, old, tmp_path, ".ics")


def test_a_withdrawal_renumbers_nobody_even_without_the_plan(fair, tmp_path):
    before = in_frab(solved(fair, tmp_path / "v1.xml"))
    saved(fair / "sessions.csv", SESSIONS.replace("Apples,Ann\n", ""))
    assert in_frab(solved(fair, tmp_path / "v2.xml")).items() < before.items()


@pytest.mark.parametrize("problem", ["conference", "exam"])
def test_two_events_in_one_month_share_no_uid(fair, tmp_path, problem):
    def uids(day, other, *options):
        folder = tables(tmp_path / other, slots=slots(day), rooms="Room,Capacity\nHall,9\n")
        own = {"sessions": f"Session\nOpening\n{other}\n", "enrolments": f"Student,Exam\nAda,Opening\nAda,{other}\n"}
        tables(folder, **{name: text for name, text in own.items() if (name == "sessions") == (problem != "exam")})
        return set(in_calendar(solved(folder, tmp_path / "same.ics", "--timezone", "UTC", *options)).values())

    first = uids("2027-05-15", "Bees")
    plan = solved(tmp_path / "Bees", tmp_path / "plan.csv")
    assert len(first | uids("2027-05-29", "Rust") | uids("2027-05-22", "Moss", "--initial", plan)) == 6


@pytest.mark.parametrize("plan", [path.name for path in sorted(VERSION_2.glob("[ce]*.*"))])
def test_what_version_2_published_stays(tmp_path, plan):
    problem = plan.partition(".")[0]
    instance = VERSION_2 / f"inputs/{problem}.xlsx"
    new = solved(instance, tmp_path / "new.csv", "--initial", VERSION_2 / plan, "--keep")
    assert published(instance, new, tmp_path, ".ics") == in_calendar(VERSION_2 / f"published/{problem}.ics")
    if problem == "conference":
        assert published(instance, new, tmp_path, ".xml") == in_frab(VERSION_2 / "conference.xml")


@pytest.mark.parametrize(("name", "ids"), [("published/conference.ics", in_calendar), ("conference.xml", in_frab)])
def test_a_file_that_is_replaced_keeps_its_ids_unless_it_names_another_event(tmp_path, name, ids):
    path, instance = Path(shutil.copy(VERSION_2 / name, tmp_path)), VERSION_2 / "inputs/conference.xlsx"
    assert ids(solved(instance, path, "--timezone", "UTC", "--name", "Garden Fair")) == ids(VERSION_2 / name)
    assert (
        ids(solved(instance, path, "--timezone", "UTC", "--name", "Craft Day"))["Open"] != ids(VERSION_2 / name)["Open"]
    )


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xml"])
def test_ids_that_were_given_anew_do_not_count(fair, tmp_path, suffix):
    old = solved(
        tables(fair, sessions="ID,Session,Speakers\n1,Apples,Ann\n2,Bees,Bob\n3,Compost,Cy\n"),
        tmp_path / f"old{suffix}",
    )
    before = published(fair, old, tmp_path, ".ics")
    tables(fair, sessions="ID,Session,Speakers\n1,Bees,Bob\n2,Compost,Cy\n")
    result = answer("solve", fair, "--initial", old, "--keep", "-o", new := tmp_path / "new.csv")
    assert (result["moved"], [line[:6] for line in result["removed"]]) == ([], ["Apples"])
    assert published(fair, new, tmp_path, ".ics").items() < before.items()


@pytest.mark.parametrize("suffix", [".csv", ".xml"])
def test_a_newcomer_under_an_old_title_is_another(fair, tmp_path, suffix):
    old = solved(tables(fair, sessions="Session,Speakers\nApples,Ann\n"), tmp_path / f"old{suffix}")
    renamed = solved(tables(fair, sessions="Session,Speakers\nApples and pears,Ann\n"), old, "--initial", old)
    tables(fair, sessions="Session,Speakers\nApples,Di\nApples and pears,Ann\n")
    assert [line[:7] for line in answer("solve", fair, "--initial", renamed, "--keep")["added"]] == ["Apples:"]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_an_exam_with_a_mended_name(tmp_path, suffix):
    def office(name):
        return tables(
            tmp_path / "in", enrolments=f"Student,Exam\nAda,{name}\nAda,Law\n", slots=slots(), rooms="Room,Seats\nA,9\n"
        )

    old = solved(office("Botnay"), tmp_path / f"old{suffix}")
    before = published(tmp_path / "in", old, tmp_path, ".ics")
    result = answer("solve", office("Botany"), "--initial", old, "--keep", "-o", new := tmp_path / f"new{suffix}")
    assert result["moved"] + result["added"] + result["tell"] == []
    assert published(tmp_path / "in", new, tmp_path, ".ics")["Bota"] == before["Botn"]


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_a_programme_that_is_shifted_keeps_its_uid(tmp_path, suffix):
    case, venue = CASES / "plans/overrun-replan", saved(tmp_path / "venue.toml", 'date = 2027-05-15\nchannels = "Kite"')
    guide = shutil.copy(case / "old-guide.xml", tmp_path / "guide.xml")
    cpsched.remember(guide, settings=venue)
    before = published(guide, old := solved(guide, tmp_path / f"old{suffix}"), tmp_path, ".ics")
    shutil.copy(case / "guide.xml", guide)
    result = answer("solve", guide, "--initial", old, "--keep", "-o", new := tmp_path / f"new{suffix}")
    assert result["moved"][1] == "Golf Review on Kite: 17:00-19:00 -> 17:20-19:00"
    assert published(guide, new, tmp_path, ".ics") == before


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize(("title", "removed"), [("Darts", 1), ("Live: Golf Review", 0)])
def test_another_programme_at_the_same_start_is_another(tmp_path, suffix, title, removed):
    text = (CASES / "plans/overrun-replan/old-guide.xml").read_text()
    cpsched.remember(
        guide := saved(tmp_path / "guide.xml", text), settings=saved(tmp_path / "v.toml", 'channels = "Kite"')
    )
    old = solved(guide, tmp_path / f"old{suffix}")
    result = answer("solve", saved(guide, text.replace("Golf Review", title)), "--initial", old, "--keep")
    assert (result["removed"], len(result["added"])) == (["Golf Review on Kite: 17:00-19:00"] * removed, removed)
