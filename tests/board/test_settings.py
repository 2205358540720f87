"""The tables with their notes, and the form. What either changes, the command reads too."""

import shutil
import tomllib
from pathlib import Path

import pytest
from boards import Refused, text_of
from helpers import CASES, INSTANCES, saved, tables

import cpsched
from cpsched.board.answers import tables as table_answers
from cpsched.board.answers.form import LABELS
from cpsched.board.work import workbench
from cpsched.settings.declared import SETTINGS
from cpsched.tv.formats.settings import KEYS


def fields(client):
    return {field["key"]: field for section in client.ask("form")["sections"] for field in section["fields"]}


def table(client, name):
    return next((at, own) for at, own in enumerate(client.ask("tables")["tables"]) if own["name"] == name)


def roles(client, name):
    return [column["role"] for column in table(client, name)[1]["columns"]]


@pytest.fixture
def guide(tmp_path):
    return Path(shutil.copy(INSTANCES / "tv/guide.xml", tmp_path))


def test_every_option_and_every_setting_of_a_venue_is_in_the_form(board, guide):
    assert SETTINGS.keys() - LABELS.keys() == {"column", "table", "weight"}  # those have menus, and a field each
    assert {key.partition(".")[0] for key in fields(board(guide))} >= set(KEYS)


def test_a_rule_is_saved_for_the_command_and_can_be_taken_back(board, office):
    saved(office / "cpsched.toml", "# ours\nMax-Per-Day = 2  # agreed in May\n")
    client = board(office)
    client.act("set_value", key="max_per_day", value=1)
    client.act("set_value", key="max_in_days", value=["3/2"])
    assert cpsched.read(office).day_limits == [(1, 1), (3, 2)]
    assert (office / "cpsched.toml").read_text().startswith("# ours\nMax-Per-Day = 1  # agreed in May\n")
    assert fields(client)["max_in_days"]["value"] == ["3/2"]
    client.act("set_value", key="max_per_day", value=None)
    assert cpsched.read(office).max_per_day is None


@pytest.mark.parametrize(
    ("key", "value"), [("max_per_day", 0), ("max_per_day", "two"), ("timezone", "Mars"), ("slots", 9)]
)
def test_a_bad_value_is_refused_and_leaves_no_trace(board, office, key, value):
    client = board(office)
    client.put("Drama", 0, 0)
    with pytest.raises(Refused) as refusal:
        client.act("set_value", key=key, value=value)
    assert "--" not in str(refusal.value) and "toml" not in str(refusal.value)
    client.look()
    assert client.places == {"Drama": (0, 0)} and not (office / "cpsched.toml").exists()


def test_weights_have_a_field_each(board, event):
    client = board(event)
    for key, value in (("overflow", 7), ("track_holes", 3), ("overflow", None), ("track_moves", 0)):
        client.act("set_value", key=f"weight.{key}", value=value)
    weights = cpsched.read(event).weights
    assert (weights.overflow, weights.track_holes, weights.track_moves) == (200, 3, 0)
    assert fields(client)["weight.track_holes"]["value"] == "3"


def test_a_venue_from_nothing(board, guide):
    client = board(guide)
    values = {
        "scores.genres": {"Sports": 90, "A.B": 1},
        "opening": "17:00",
        "screens": 2,
        "never.channels": ["Town News"],
        "preferences": [{"start": "20:00", "end": "22:00", "genre": "Music", "bonus": 9}],
        "scores.default": 10,
        "hours": {"mon": "closed"},
        "partial": True,
        "separate_copies": True,
    }
    for key, value in values.items():
        client.act("set_value", key=key, value=value)
    assert {key: field["value"] for key, field in fields(client).items() if key in values and key != "screens"} | {
        "screens": 2
    } == values
    client.act(
        "set_value", key="screens", value=[{"name": "Bar", "opening": None}, {"name": "Yard", "opening": "19:00"}]
    )
    instance = cpsched.read(guide)
    assert [(own.name, view.opening_time) for own, view in zip(instance.screens, instance.views)] == [
        ("Bar", 1020),
        ("Yard", 1140),
    ]
    assert {broadcast.programme.score for broadcast in instance.guide.values()} == {10, 90} and instance.partial
    client.act("set_value", key="screens", value=[])
    client.act("set_value", key="scores.genres", value={})
    assert len(cpsched.read(guide).screens) == 1 and fields(client)["scores.default"]["value"] == 10


@pytest.mark.parametrize("is_remembered", [False, True])
def test_a_venues_own_file_is_the_one_that_changes(board, guide, tmp_path, is_remembered):
    venue = Path(shutil.copy(INSTANCES / "tv/venue.toml", tmp_path))
    if is_remembered:
        cpsched.remember(guide, settings=venue)
    client = board(guide, settings=None if is_remembered else venue)
    client.act("set_value", key="scores.titles", value={"Rivers": 99})
    client.act("set_value", key="by_the_hour", value=False)
    written = tomllib.loads(venue.read_text())
    assert (written["scores"]["titles"], written["by_the_hour"]) == ({"Rivers": 99}, False)
    assert "# a bonus for a genre in a window" in venue.read_text()


def test_a_setting_that_matches_nothing_is_said_at_its_field(board, guide):
    client = board(guide)
    client.act("set_value", key="never.channels", value=["Town Newz"])
    warned = {key: field["warnings"] for key, field in fields(client).items() if field["warnings"]}
    assert list(warned) == ["never.channels"] and warned["never.channels"][0].startswith("the guide has no channel")


def test_the_other_screens_keep_their_plans_when_one_is_removed_or_renamed(board, guide):
    client = board(guide)
    client.act("set_value", key="screens", value=[{"name": "Bar"}, {"name": "Yard"}, {"name": "Hall"}])
    first, second, third = range(3)
    for thing in (first, second, third):
        client.act("move", kind="put", things=[thing], spot={"start": 0, "end": 1, "lanes": [thing]})

    def lanes():
        return {position["thing"]: position["lanes"] for position in client.state["plan"]["positions"]}

    client.act("set_value", key="screens", value=[{"name": "Bar"}, {"name": "Garden"}, {"name": "Hall"}])
    assert lanes() == {first: [0], second: [1], third: [2]}
    client.act("set_value", key="screens", value=[{"name": "Yard"}, {"name": "Hall"}])
    assert lanes() == {second: [0], third: [1]}
    assert "there is no screen 'Bar'" in " ".join(map(text_of, client.state["notice"]["lines"]))


def test_each_day_of_a_guide_has_its_own_plan(board, guide):
    client = board(guide)
    client.solve()
    friday = client.places
    client.act("set_value", key="date", value="2027-05-15")
    assert (client.places, client.state["notice"]) == ({}, None)
    assert client.state["saving"]["path"] == str(guide.with_name("guide.2027-05-15.plan.json"))
    client.act("set_value", key="date", value="2027-05-14")
    assert client.places == friday != {}


def test_a_table_can_be_attached(board, tmp_path):
    client = board(path := saved(tmp_path / "list.csv", "Student,Exam\nAda,Algebra\n"))
    (refusal,) = client.ask("tables")["notes"]
    assert [part["setting"] for part in refusal["parts"] if "setting" in part] == ["slots", "slot_table"]
    client.act("attach", key="slot_table", batch=client.upload({"s.csv": b"Date,Start,End\n2027-06-07,09:00,12:00\n"}))
    assert len(cpsched.read(path).slots) == 1 and client.state["plan"]


def test_columns_that_mean_nothing_get_their_roles_one_by_one(board, tmp_path):
    path = saved(tmp_path / "list.csv", "Aa,Bb,Cc\nAda,Lee,Algebra\nAda,Ray,Botany\n")
    client = board(path)
    client.act("set_value", key="slots", value=3)
    client.act("set_role", table=0, column=1, role="student")
    client.act("set_role", table=0, column=0, role="student")
    client.act("set_role", table=0, column=2, role="exam")
    assert list(cpsched.read(path).student) == ["Ada"]
    client.act("set_role", table=0, column=1, role="student", joins=True)
    assert list(cpsched.read(path).student) == ["Ada Lee", "Ada Ray"]
    assert roles(client, "list.csv") == ["student", "student", "exam"]


def test_a_header_that_two_sheets_have_gets_a_role_in_each(board, event):
    tables(event, rooms="Room,Capacity,Note\nHall,50,a\nShed,10,b\n", sessions="Title,Note,Speakers\nSeeds,a,Ada\n")
    client = board(event)
    client.act("set_role", table=table(client, "rooms.csv")[0], column=2, role="features")
    client.act("set_role", table=table(client, "sessions.csv")[0], column=1, role="room needs")
    instance = cpsched.read(event)
    assert instance.sessions[0].room_needs == ("a",) and "a" in instance.rooms[0].labels
    client.act("set_role", table=table(client, "sessions.csv")[0], column=1, role="")
    assert (roles(client, "sessions.csv")[1], roles(client, "rooms.csv")[2]) == ("", "features")


def test_a_sheet_is_ignored_and_taken_up_again(board, office):
    client = board(office)
    client.act("set_role", table=table(client, "rooms.csv")[0], role="ignore")
    assert cpsched.read(office).rooms == ()
    (choice,) = client.ask("tables")["choices"]
    client.act("choose", takes_back=True, **choice)
    assert len(cpsched.read(office).rooms) == 2


def test_a_warning_lies_at_its_cells_and_offers_its_way_out(board, office):
    saved(office / "enrolments.csv", "Student,Exam,Status\nAda,Algebra,ok\nBo,Algebra,withdrawn\nCy,Drama,ok\n")
    client = board(office)
    (note,) = (note for note in client.ask("tables")["notes"] if note["level"] == "warning")
    assert (note["table"], note["columns"], note["cells"]) == (table(client, "enrolments.csv")[0], [2], [[3, 2]])
    (offer,) = (part for part in note["parts"] if "choice" in part)
    assert offer["text"] == "go on without the column “Status”"
    assert client.act("choose", **offer["choice"])["input"]["warning_count"] == 0


def test_a_refusal_lies_at_its_cell_however_far_down(board, event):
    rows = "".join(f"Talk {n},{'long' if n == 120 else 60},Ada {n}\n" for n in range(130))
    client = board(tables(event, sessions="Title,Minutes,Speakers\n" + rows))
    note = client.ask("tables")["notes"][0]
    assert (note["level"], note["cells"]) == ("refusal", [[122, 1]])
    assert {"number": 122, "cells": ["Talk 120", "long", "Ada 120"]} in client.ask(
        "rows", table=note["table"], around=122
    )["rows"]


def test_reasons_for_no_plan_link_to_their_rows(board, office):
    client = board(tables(office, exams="Exam,Fixed slot\nDrama,2\nAlgebra,1\nBotany,1\n"))
    notice = client.solve()
    links = {part["text"]: part["cell"] for line in notice["lines"] for part in line if "cell" in part}
    exams = table(client, "exams.csv")[0]
    assert notice["title"] == "No plan can keep every rule."
    assert notice["lines"][-1][1] == {"text": "“Allow clashes”", "setting": "allow_clashes"}
    assert [links["Algebra"], links["Botany"]] == [{"table": exams, "row": row, "column": 0} for row in (3, 4)]


def test_every_awkward_input_can_be_shown(monkeypatch):
    monkeypatch.setattr(workbench, "compile_soon", lambda problem: None)
    paths = [path for folder in CASES.iterdir() if folder.is_dir() for path in folder.iterdir()]
    assert len(paths) > 20
    for path in paths:
        answer = table_answers.tables(workbench.Workbench(path))
        said = " ".join(text_of(note["parts"]) for note in answer["notes"])
        assert "our fault" not in said and "--column" not in said and "--table" not in said, path
