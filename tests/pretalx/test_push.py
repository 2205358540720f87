"""What a push sends, what stops it, and how it is finished and undone."""

import itertools
import json
import os
import subprocess
import sys
from copy import deepcopy
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest
import requests
from click.testing import CliRunner
from helpers import BRIEFLY, PUBLIC, ROOT, command, refusal, saved
from pretalx_stand_in import at, slot, talk

import cpsched
from cpsched.cli import cli
from cpsched.conference.programme import entries
from cpsched.pretalx.memory import Memory

PLAN = {"SEEDS": "12:00", "SOIL": "09:10", "BEES": "10:00", "BEES (2)": "10:30", "LUNCH": "12:30"}
PLANNED = [
    ("BEES", 7, "10:00", "10:30"),
    ("BEES", 7, "10:30", "11:00"),
    ("LUNCH", 7, "12:30", "13:00"),
    ("SEEDS", 7, "12:00", "12:30"),
    ("SOIL", 7, "09:10", "09:55"),
]


def write_plan(starts):
    rows = "".join(f"{code},2027-06-10 {start},Hall\n" for code, start in starts.items())
    saved(Path("plan.csv"), f"Session,Start,Room\n{rows}")


def state(pretalx):
    placed = (own for own in pretalx.schedule if own["submission"] and own["room"])
    return sorted((own["submission"], own["room"], own["start"][11:16], own["end"][11:16]) for own in placed)


@pytest.fixture
def push(pretalx):
    command("pretalx", "pull", pretalx.url, "-o", "event.xlsx")
    write_plan(PLAN)
    return "pretalx", "push", pretalx.url, "event.xlsx", "plan.csv"


@pytest.mark.parametrize("typed", ["", "n\n", "y\n"])
def test_it_shows_the_changes_and_asks(pretalx, push, typed):
    result = CliRunner().invoke(cli, push, input=typed, catch_exceptions=False)
    assert "move On SEEDS (SEEDS) from 2027-06-10 09:00 in Hall to 2027-06-10 12:00 in Hall" in result.stdout
    assert (result.exit_code, "SOIL" in result.stdout, bool(pretalx.writes)) == (0, False, typed == "y\n")


@pytest.mark.parametrize("is_later_version", [False, True])
def test_it_sends_what_differs_and_can_be_undone(pretalx, push, is_later_version):
    pretalx.is_later_version = is_later_version
    before, talks = state(pretalx), deepcopy(pretalx.lists["submissions"])
    assert "to undo it: cpsched pretalx push" in command(*push, "--yes").stdout
    assert (state(pretalx), pretalx.lists["submissions"]) == (PLANNED, talks)
    assert set(pretalx.writes) == {"slots/1/", "slots/3/", "slots/4/", "slots/5/", "submissions/SEEDS/"}
    pretalx.requests.clear()
    assert ("has this plan already" in command(*push, "--yes").stdout, pretalx.writes) == (True, [])
    assert command(*push[:-1], "event-before-push.csv", "--yes").exit_code == 0
    assert state(pretalx) == before  # with its clash, and its talks that have no place


def test_a_slot_that_was_taken_off_keeps_its_old_end(pretalx, push):
    pretalx.is_later_version, pretalx.slots[4]["end"] = True, at("09:30")
    command(*push, "--yes")
    assert state(pretalx) == PLANNED


@pytest.mark.parametrize("writes", range(1, 6))
@pytest.mark.parametrize("is_later_version", [False, True])
def test_the_same_command_finishes_an_interrupted_push(pretalx, push, tmp_path, writes, is_later_version):
    pretalx.is_later_version, before = is_later_version, state(pretalx)
    pretalx.interfere = lambda method, path: len(pretalx.writes) >= writes and (503, "")
    assert "the same command finishes it" in command(*push, "--yes").stderr
    pretalx.interfere = lambda method, path: None
    assert command(*push, "--yes").exit_code == 0
    assert (state(pretalx), pretalx.talk("SEEDS")["duration"]) == (PLANNED, 30)
    (undo,) = tmp_path.glob("event-before-push*")
    command(*push[:-1], undo, "--yes")
    assert state(pretalx) == before


def test_an_invalid_plan_is_refused(pretalx, push):
    write_plan(PLAN | {"SEEDS": "11:00"})
    pretalx.requests.clear()
    result = command(*push, "--yes", "--force")
    assert (result.exit_code, "is not valid" in result.stderr, pretalx.requests) == (1, True, [])


@pytest.mark.parametrize(
    ("change", "message", "can_be_forced"),
    [
        (
            lambda p: p.slots[1].update(room=3),
            "On SOIL (SOIL): from 2027-06-10 09:10 in Hall to 2027-06-10 09:10 in Werkstatt",
            True,
        ),
        (lambda p: p.slots[0].update(room=None, start=None), "09:00 in Hall to no place", True),
        (lambda p: p.slots.append(slot(9, None, 7, "12:00", "12:10")), "the breaks", True),
        (lambda p: p.talk("LUNCH").update(duration=60), "lasts 60 minutes in pretalx, and 30 in the input", False),
        (lambda p: p.slots.pop(3), "has 1 slot in pretalx, and 2 in the input", False),
        (lambda p: p.slots.pop(4) and p.talk("LUNCH").update(state="withdrawn"), "is withdrawn in pretalx", False),
        (lambda p: p.lists["rooms"].pop(0), "pretalx has no room 'Hall'", False),
    ],
)
def test_changes_since_the_pull_stop_it(pretalx, push, change, message, can_be_forced):
    change(pretalx)
    assert (message in refusal(*push, "--yes"), pretalx.writes) == (True, [])
    command(*push, "--yes", "--force")
    assert (state(pretalx) == PLANNED, bool(pretalx.writes)) == (can_be_forced, can_be_forced)


def test_a_release_and_a_new_talk_do_not_stop_it(pretalx, push):
    for own in pretalx.slots:
        own["id"] += 100
    pretalx.lists["submissions"].append(talk("NEW", "S1"))
    pretalx.slots.append(slot(200, "NEW"))
    assert "left as they are: On NEW (NEW)" in command(*push, "--yes").stderr
    assert state(pretalx) == PLANNED


def test_a_change_while_the_user_decides_stops_it(pretalx, push):
    looks = itertools.count()
    pretalx.interfere = lambda method, path: "wip" in path and next(looks) and pretalx.slots[1].update(room=3)
    assert ("changed just now" in command(*push, "--yes").stderr, pretalx.writes) == (True, [])


def test_a_break_that_was_deleted_from_the_input_is_in_the_way(pretalx, push):
    book = openpyxl.load_workbook("event.xlsx")
    book["Sessions"].delete_rows(6)
    book.save("event.xlsx")
    write_plan(PLAN | {"LUNCH": "11:30"})
    assert "Lunch (LUNCH) and the break Tea would share their room" in refusal(*push, "--yes")


def test_a_speaker_who_was_added_since_the_pull_is_not_booked_twice(pretalx, push):
    pretalx.lists["submissions"].append(talk("NEW", "S2"))
    pretalx.slots.append(slot(9, "NEW", 3, "10:00", "10:30"))
    command("pretalx", "pull", pretalx.url, "-o", "other.xlsx")
    Path("other.pretalx.json").replace("event.pretalx.json")
    pretalx.talk("NEW")["speakers"].append("S3")
    assert "On BEES (BEES) and On NEW (NEW) would share a speaker" in refusal(*push, "--yes")


def test_a_day_outside_the_event_stops_it_and_a_moved_break_is_named(pretalx, push):
    book = openpyxl.load_workbook("event.xlsx")
    book["Sessions"]["C6"] = 15
    book.save("event.xlsx")
    assert "in pretalx by hand: Tea at 2027-06-10 11:30" in command(*push).stderr
    pretalx.event |= {"date_from": "2027-06-11", "date_to": "2027-06-11"}
    assert "outside the event's dates" in refusal(*push, "--yes")


def test_a_token_that_cannot_mend_ends_leaves_none_wrong(pretalx, push):
    before = state(pretalx)
    pretalx.interfere = lambda method, path: method == "PATCH" and "submissions" in path and (403, {})
    assert "the token may not update submissions" in command(*push, "--yes").stderr
    assert state(pretalx) == before


def test_it_reads_back_what_it_sent(pretalx, push):
    pretalx.interfere = lambda method, path: path == "slots/5/" and (200, {})
    result = command(*push, "--yes")
    assert (result.exit_code, "left to do:\n  place Lunch (LUNCH)" in result.stderr) == (2, True)


def test_it_needs_the_memory_of_the_pull(pretalx, push):
    memory = Path("event.pretalx.json")
    saved(memory, memory.read_text().replace("/garden/", "/other/"))
    assert "it was pulled from" in refusal(*push, "--yes")
    memory.unlink()
    assert "pull again, or give --force" in refusal(*push, "--yes")
    command(*push, "--yes", "--force")
    assert state(pretalx) == PLANNED


def test_the_memory_of_version_3(tmp_path):
    sample = ROOT / "tests/formats/3/pretalx/event.pretalx.json"
    memory = Memory.read(saved(tmp_path / "copy.json", sample.read_bytes()))
    assert (memory.lengths, memory.places["SOIL"][0].room, len(memory.under_way["BEES"])) == ({"SEEDS": 30}, 7, 2)


@pytest.fixture
def real(tmp_path):
    python = os.environ.get("PRETALX_PYTHON") or (find_spec("django") and find_spec("pretalx") and sys.executable)
    script = PUBLIC.parent / "tools/pretalx_server.py"
    if not (python and script.is_file()):
        pytest.skip("pretalx is absent; set PRETALX_PYTHON to a Python that has it (docs/pretalx.md)")
    with subprocess.Popen([python, script, tmp_path, "0"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield json.loads(server.stdout.readline())
        finally:
            server.kill()


def test_there_and_back_with_a_real_pretalx(real, tmp_path, monkeypatch):
    monkeypatch.setenv("PRETALX_TOKEN", real["token"])
    url, event, plan = f"{real['url']}/{real['event']}/", tmp_path / "event.xlsx", tmp_path / "plan.xlsx"
    session = requests.Session()
    session.trust_env, session.headers["Authorization"] = False, f"Token {real['token']}"

    def get(path):
        return session.get(f"{real['url']}/api/events/{real['event']}/{path}", timeout=60).json()

    def schedule():
        placed = (own for own in get("schedules/wip/?expand=slots")["slots"] if own["submission"] and own["room"])
        return {
            (own["submission"], str(own["room"]), *(datetime.fromisoformat(own[k]) for k in ("start", "end")))
            for own in placed
        }

    before = schedule()
    command("pretalx", "pull", url, "-o", event)
    command("solve", event, "-o", plan, *BRIEFLY)
    assert command("pretalx", "push", url, event, plan, "--yes").exit_code == 0
    instance, berlin = cpsched.read(event), ZoneInfo("Europe/Berlin")
    talks = [own for own in entries(instance, cpsched.read_solution(instance, plan)) if own.talk]
    meant = {
        (own.key[:6], own.room.id, own.start.replace(tzinfo=berlin), own.end.replace(tzinfo=berlin)) for own in talks
    }
    assert (schedule(), len(meant), len(before - meant) > 0) == (meant, 53, True)
    assert [own["version"] for own in get("schedules/")["results"]] == ["wip"]
    assert command("pretalx", "push", url, event, tmp_path / "event-before-push.csv", "--yes").exit_code == 0
    assert schedule() == before
