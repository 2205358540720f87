"""Nothing is lost: the board and the command share their files, and either can take over at any time."""

import json
import shutil
import signal
from pathlib import Path

import pytest
from boards import Client, Refused, text_of
from helpers import BRIEFLY, INSTANCES, answer, command, process, saved, wait_until

import cpsched
from cpsched.board.work import plan_file
from cpsched.core.errors import InputError


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def on_disk(path, plan):
    return cpsched.read_solution(cpsched.read(path), plan)


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize("name", [None, "p.xlsx", "p.csv", "p.json"])
@pytest.mark.parametrize("kind", ["office", "event", "guide"])
@pytest.mark.thorough
def test_each_change_is_there_for_the_next_board(board, request, tmp_path, kind, name):
    guide = Path(shutil.copy(INSTANCES / "tv/cafe.json", tmp_path))
    path, plan = guide if kind == "guide" else request.getfixturevalue(kind), name and tmp_path / name
    client = board(path, plan)
    first, second = (thing["name"] for thing in client.state["outline"]["things"][:2])
    steps = [
        lambda: client.put(first, 0, 0),
        lambda: client.put(second, 0, 0),
        lambda: client.move("pin", first),
        lambda: client.move("unplace", second),
        lambda: client.move("unplace", first),
        lambda: client.act("undo"),
    ]
    instance = cpsched.read(path)
    for step in steps:
        step()
        saving, shown = client.saved(), client.state["plan"]
        assert (saving["state"], saving["notes"]) == ("saved", [])
        solution = cpsched.read_solution(instance, saving["path"])
        assert (len(solution.pinned), cpsched.check(instance, solution).valid) == (
            len(shown["pinned"]),
            shown["is_valid"],
        )
    again = board(path, plan)
    assert (again.places, again.state["plan"]["pinned"]) == (client.places, [client.number(first)])


def test_a_kill_loses_nothing_that_was_shown_as_saved(office):
    before = contents(office)
    with process("open", office, "--no-browser") as running:
        client = Client(running.stdout.readline().strip())
        client.look()
        client.put("Drama", 2, 0)
        client.move("pin", "Drama")
        assert client.saved()["path"] == str(office.with_name("office.plan.json"))
        running.kill()
    plan = on_disk(office, office.with_name("office.plan.json"))
    assert (plan.slots, plan.rooms, plan.pinned) == ({"Drama": 3}, {"Drama": {"Hall": 2}}, {"Drama"})
    assert contents(office) == before


def test_ending_the_board_keeps_a_searchs_best_and_remembers_its_options(tmp_path):
    path = Path(shutil.copy(INSTANCES / "exam/faculty.csv", tmp_path))
    with process("open", path, "--slots", 18, "--no-browser") as running:
        client = Client(running.stdout.readline().strip())
        client.look()
        client.act("solve", seconds=600)
        wait_until(lambda: client.look()["search"]["points"])
        with pytest.raises(Refused, match="Stop it first"):
            client.act("undo")
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == 0
    assert answer("check", path, tmp_path / "faculty.plan.json")["valid"]


def test_undo_and_redo_cover_a_solve(board, office):
    client = board(office)
    client.put("Drama", 0, 1)
    by_hand = client.places
    assert client.solve()["title"] == "No better plan exists: that is proven."
    solved, file = client.places, client.state["saving"]["path"]
    assert client.act("undo")["redo"] == "re-plan" and client.places == by_hand
    client.saved()
    assert on_disk(office, file).slots == {"Drama": 1}
    client.act("redo")
    assert client.places == solved and len(solved) == 4


def test_a_tab_that_is_behind_changes_nothing(board, office):
    client = board(office)
    other = Client(client.address)
    other.look()
    client.put("Drama", 0, 0)
    with pytest.raises(Refused, match="changed in the meantime"):
        other.put("Algebra", 1, 0)
    other.look()
    other.put("Algebra", 1, 0)
    client.look()
    assert client.places == {"Drama": (0, 0), "Algebra": (1, 0)}


def test_the_command_can_take_over_and_that_can_be_undone(board, office):
    client = board(office)
    client.put("Drama", 3, 0)
    file = client.saved()["path"]
    assert command("solve", office, "--initial", file, "--keep", "-o", file, *BRIEFLY).exit_code == 0
    assert client.look()["notice"]["title"] == "The plan was taken from office.plan.json."
    assert len(client.places) == 4
    client.act("undo")
    assert client.places == {"Drama": (3, 0)}


def test_a_spreadsheet_that_is_saved_again_is_noticed_and_mended(board, office):
    client = board(office)
    for name, slot in {"Algebra": 0, "Botany": 2, "Chemistry": 3, "Drama": 3}.items():
        client.put(name, slot, 0)
    client.move("pin", "Drama")
    edit(office / "enrolments.csv", "Cy,Drama", "Bo,Drama")
    notice = client.look()["notice"]
    assert (notice["title"], notice["offers_mending"]) == ("enrolments.csv changed. The plan now breaks 1 rule.", True)
    assert client.state["plan"]["marked"] == [client.number("Chemistry"), client.number("Drama")]
    notice = client.solve(keep=True)
    assert notice["title"] == "Mended with 1 move, which is the fewest."
    assert text_of(notice["lines"][0]).startswith("Chemistry: slot 4")


def test_the_plan_outlasts_an_input_that_is_wrong_for_a_while(board, event):
    client = board(event)
    client.solve()
    client.move("pin", "Seeds")
    places, file, good = client.places, Path(client.saved()["path"]), (event / "sessions.csv").read_text()
    written = file.read_bytes()
    for wrong in ("Title,Minutes\nSeeds,long\n", "Title,Minutes\nSomething else,60\n"):
        saved(event / "sessions.csv", wrong)
        assert client.look()["input"]["is_refused"] or not client.places
    saved(event / "sessions.csv", good.replace("Wheels", "Wheels!"))
    client.look()
    assert client.places == {name.replace("Wheels", "Wheels!"): place for name, place in places.items()}
    assert client.state["plan"]["pinned"] == [client.number("Seeds")] and file.read_bytes() == written
    assert client.act("undo")["plan"]["pinned"] == [] and len(client.places) == 3


def test_a_renamed_room_is_mended_with_every_time_and_pin_kept(board, event):
    client = board(event)
    for name, start, lane in (("Seeds", 0, 0), ("Soil", 120, 0), ("Wheels", 0, 1)):
        client.put(name, start, lane)
    client.move("pin", "Soil")
    places = client.places
    edit(event / "rooms.csv", "Hall", "Aula")
    assert "the room Hall, which does not exist" in text_of(client.look()["notice"]["lines"][0])
    assert client.solve(keep=True)["title"] == "Mended with 2 moves, which is the fewest."
    assert (client.places, client.state["plan"]["pinned"]) == (places, [client.number("Soil")])


def test_a_withdrawn_talk_is_in_no_download_and_a_copy_has_its_place(board, event, tmp_path):
    client = board(event)
    client.solve()
    client.act("publish")
    edit(event / "sessions.csv", "Wheels,60,Bo,Repair\n", "")
    client.look()
    assert [(own["kind"], own["name"]) for own in client.ask("outputs")["published"]["changes"]] == [
        ("removed", "Wheels")
    ]
    assert [own for own in (".html", ".json") if b"Wheels" in client.ask("plan_file", suffix=own, public=True)] == []
    client.move("pin", "Seeds")
    client.saved()
    assert "Wheels" in (tmp_path / "event.earlier/event.plan.csv").read_text()


def test_a_plan_that_is_written_during_a_search_is_kept(board, tmp_path):
    path = Path(shutil.copy(INSTANCES / "exam/faculty.csv", tmp_path))
    cpsched.remember(path, slots=18)
    client = board(path)
    client.act("solve", seconds=600)
    wait_until(lambda: client.look()["search"]["points"])
    theirs = saved(tmp_path / "faculty.plan.json", '{"slots": {}}').read_text()
    client.act("stop")
    wait_until(lambda: not client.look()["search"]["is_running"])
    assert client.saved()["notes"] == ["What it held before is kept as faculty.earlier/faculty.plan.json"]
    assert (tmp_path / "faculty.earlier/faculty.plan.json").read_text() == theirs


@pytest.mark.parametrize("content", ['{"slots": {"Algebra": 1', '{"slots": {"Zoology": 1}}'])
def test_a_plan_that_is_unreadable_or_anothers_is_copied_before_it_is_replaced(board, office, tmp_path, content):
    client = board(office, saved(tmp_path / "plan.json", content))
    client.put("Drama", 0, 0)
    assert client.saved()["notes"] == ["What it held before is kept as plan.earlier/plan.json"]
    client.put("Drama", 1, 0)
    client.saved()
    assert [path.read_text() for path in tmp_path.glob("plan.earlier/*")] == [content]
    assert on_disk(office, tmp_path / "plan.json").slots == {"Drama": 2}


@pytest.mark.parametrize("is_named", [False, True])
def test_an_input_that_is_a_plan_is_shown_and_never_written(board, tmp_path, is_named):
    path = Path(shutil.copy(INSTANCES / "conference/schedule.xml", tmp_path))
    client = board(path, path if is_named else None)
    assert len(client.places) == len(client.state["outline"]["things"])
    client.move("unplace", next(iter(client.places)))
    assert client.saved()["path"] == str(tmp_path / "schedule.plan.csv")
    assert path.read_bytes() == (INSTANCES / "conference/schedule.xml").read_bytes()
    assert board(path, path if is_named else None).places == client.places


def test_a_pin_that_the_file_cannot_hold_is_not_shown_as_saved(board, office, tmp_path):
    client = board(office, tmp_path / "plan.sol")
    client.put("Drama", 0, 0)
    client.move("pin", "Drama")
    assert "no place for pins" in client.saved()["notes"][0]


def test_a_failed_save_is_said_and_tried_again(board, office, monkeypatch):
    def refuse(_destination, _data):
        raise InputError("cannot be written: No space left on device", "office.plan.json")

    client = board(office)
    monkeypatch.setattr(plan_file, "RETRY_SECONDS", 0)
    with monkeypatch.context() as full_disk:
        full_disk.setattr(plan_file.Destination, "write", refuse)
        client.put("Drama", 0, 0)
        assert client.saved()["state"] == "failed" and "No space left" in client.state["saving"]["notes"][0]
    wait_until(lambda: client.look()["saving"]["state"] == "saved")
    assert on_disk(office, client.state["saving"]["path"]).slots == {"Drama": 1}


def test_dropped_files_are_kept_and_offered_again(board, office, tmp_path):
    client = board()
    client.act("open_input", batch=client.upload(contents(office)), name="office")
    client.put("Drama", 0, 0)
    client.saved()
    newer = {"rooms.csv": b"Room,Capacity\nHall,1\nLab,3\n"}
    assert client.act("update_input", batch=client.upload(newer))["notice"]["offers_mending"]
    assert contents(tmp_path / "cpsched-plans/office/office.earlier") == {"rooms.csv": contents(office)["rooms.csv"]}
    later = board()
    (earlier,) = later.ask("start")["earlier"]
    later.act("open_input", earlier=earlier["path"])
    assert later.places == {"Drama": (0, 0)}
    given = board(office)
    with pytest.raises(Refused, match="never writes to office"):
        given.act("update_input", batch=given.upload(newer))


def test_a_dropped_plan_replaces_the_one_on_the_board(board, office):
    client = board(office)
    with pytest.raises(Refused, match=r"^old.sol: line 1"):
        client.act("open_plan", batch=client.upload({"old.sol": b"nonsense\n"}))
    client.act("open_plan", batch=client.upload({"old.csv": b"Exam,Slot,Room\nDrama,2,Hall\n"}))
    assert (client.places, client.saved()["state"]) == ({"Drama": (1, 0)}, "saved")


@pytest.mark.parametrize("kind", ["example", "template"])
@pytest.mark.parametrize("problem", ["tv", "conference", "exam", "academic"])
def test_examples_and_templates_read_without_a_warning_and_have_a_plan(board, problem, kind):
    client = board()
    state = client.act("open_input", **{kind: problem})
    assert (state["input"]["is_refused"], state["input"]["warning_count"]) == (False, 0)
    assert answer("solve", state["input"]["path"], *BRIEFLY)["exit"] == 0
    assert client.ask("start")["earlier"][0]["path"] == state["input"]["path"]


def test_changes_since_publishing_and_whom_to_tell(board, office, tmp_path):
    client = board(office)
    for name, slot in {"Algebra": 0, "Botany": 2, "Chemistry": 3, "Drama": 3}.items():
        client.put(name, slot, 0)
    assert client.ask("outputs")["published"]["time"] == ""
    client.act("publish")
    client.put("Drama", 1, 0)
    published = client.ask("outputs")["published"]
    assert [change["name"] for change in published["changes"]] == ["Drama"]
    assert [notice["person"] for notice in published["tell"]] == ["Cy", "Di"]
    assert b"Cy,Drama,moved" in client.ask("changes_file", suffix=".csv", public=False)
    assert len(answer("diff", office, published["path"], client.saved()["path"])["moved"]) == 1
    client.act("publish")
    assert client.ask("outputs")["published"]["change_count"] == 0


def test_every_format_with_or_without_personal_data(board, office):
    client = board(office)
    client.act("set_value", key="timezone", value="Europe/Berlin")
    client.solve()
    formats = {own["suffix"]: text_of(own["refusal"]) for own in client.ask("outputs")["formats"]}
    assert "“Keep every exam in one room”" in formats.pop(".sln")
    assert formats == dict.fromkeys([".html", ".xlsx", ".ics", ".csv", ".tsv", ".json", ".sol"], "")
    for suffix in (".html", ".csv", ".json"):
        assert b"Ada" in client.ask("plan_file", suffix=suffix, public=False)
    assert [
        suffix
        for suffix in formats
        if suffix != ".xlsx" and b"Ada" in client.ask("plan_file", suffix=suffix, public=True)
    ] == []
    assert json.loads(client.ask("plan_file", suffix=".json", public=True))["slots"].keys() == client.places.keys()
