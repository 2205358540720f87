"""The board holds students' data: whom it answers, and which files it reads."""

import gzip
import json

import psutil
import pytest
from boards import Client, Refused
from helpers import process, refusal, saved

from cpsched.board.actions import ACTIONS
from cpsched.board.questions import QUESTIONS
from cpsched.core import limits

EVERYTHING = [("GET", "/"), ("GET", "/main.js"), ("GET", "/nothing"), ("PUT", "/uploads/a?name=a.csv")]
EVERYTHING += [("POST", f"/api/{name}") for name in ACTIONS | QUESTIONS]
ENROLMENTS = b"Student,Exam\nAda,Algebra\n"


def test_nothing_is_answered_without_the_token(board, office):
    client = board(office)
    wrong = [{}, {"Cookie": f"cpsched-{client.port}=x"}, {"Cookie": f"cpsched-1={client.token}"}]
    for method, path in [*EVERYTHING, ("GET", "/?token="), ("GET", "/?token=%ff")]:
        for headers in wrong:
            response = client.request(method, path, "{}", headers)
            assert (response.status, response.getheader("Set-Cookie")) == (403, None)
            assert client.token.encode() not in response.body


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(board, office):
    client = board(office)
    for foreign in (
        {"Host": f"board.example:{client.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://board.example"},
        {"Origin": f"http://127.0.0.1:{client.port + 1}"},
        {"Origin": "null"},
    ):
        for method, path in [*EVERYTHING, ("GET", f"/?token={client.token}")]:
            assert client.request(method, path, "{}", client.cookie | foreign).status == 403
    assert client.request("GET", "/main.js", None, client.cookie | {"Sec-Fetch-Site": "same-site"}).status == 403
    own = {"Host": f"localhost:{client.port}", "Origin": f"http://localhost:{client.port}"}
    assert client.request("POST", "/api/look", "{}", client.cookie | own).status == 200


def test_the_token_becomes_a_cookie_that_no_script_or_other_site_gets(board):
    client = board()
    response = client.request("GET", f"/?token={client.token}")
    assert response.getheader("Set-Cookie") == f"{client.cookie['Cookie']}; Path=/; HttpOnly; SameSite=Strict"
    assert response.getheader("Content-Security-Policy").startswith("default-src 'none'; script-src 'self';")
    assert response.getheader("Cache-Control") == "no-store"
    assert len(client.token) > 40 and client.token != board().token


@pytest.mark.parametrize("path", ["/../web.py", "/%2e%2e/web.py", "/../examples/bar-evening/venue.toml"])
def test_only_the_pages_own_files_are_served(board, path):
    client = board()
    assert client.request("GET", path, None, client.cookie).status == 404


def test_the_command_prints_its_address_first_and_listens_on_this_machine_alone(office):
    with process("open", office, "--no-browser") as running:
        client = Client(running.stdout.readline().strip())
        assert client.look()["input"]["counts"] == "4 exams, 4 students, 4 slots, 2 rooms"
        listening = [own.laddr for own in psutil.Process(running.pid).net_connections() if own.status == "LISTEN"]
        assert listening == [("127.0.0.1", client.port)]
        assert f"--port {client.port}: cannot listen there" in refusal("open", "--port", client.port)


def test_what_the_command_refuses(tmp_path, office):
    assert "missing.xlsx: cannot be read" in refusal("open", tmp_path / "missing.xlsx")
    assert "--plan needs an INPUT" in refusal("open", "--plan", tmp_path / "plan.csv")
    assert "cannot be read back" in refusal("open", office, "--plan", tmp_path / "plan.html")
    assert "cannot be read back" in refusal("check", office, saved(tmp_path / "plan.ics", "BEGIN:VCALENDAR"))
    assert "cannot be written" in refusal("open", office, "--plan", tmp_path / "no" / "plan.csv")
    assert "does not apply" in refusal("open", office, "--partial")


@pytest.mark.parametrize("name", ["../../out.csv", "..\\..\\out.csv", "/tmp/../out.csv", ".out.csv", "out.csv\0"])
def test_an_upload_stays_in_its_folder(board, tmp_path, name):
    client = board()
    client.act("open_input", batch=client.upload({name: ENROLMENTS}), name="../elsewhere")
    files = [path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()]
    assert files == ["cpsched-plans/elsewhere/elsewhere/out.csv"]


@pytest.mark.parametrize("line", ["room_table = {}", "settings = {}", "table = {{rooms = {}}}"])
def test_uploaded_settings_name_no_other_file(board, tmp_path, line):
    client, secret = board(), saved(tmp_path / "secret.csv", "Room,Capacity\nVault,9\n")
    batch = client.upload({"a.csv": ENROLMENTS, "a.toml": line.format(json.dumps(str(secret))).encode()})
    with pytest.raises(Refused, match="secret.csv, which was not given"):
        client.act("open_input", batch=batch)
    assert list((tmp_path / "cpsched-plans").iterdir()) == []


def test_no_request_names_another_file(board, office, tmp_path):
    client, secret = board(office), saved(tmp_path / "secret.csv", "Room,Capacity\nVault,9\n")
    for action, body in (
        ("set_value", {"key": "room_table", "value": str(secret)}),
        ("set_value", {"key": "room_table", "value": "../secret.csv"}),
        ("set_value", {"key": "settings", "value": str(secret)}),
        ("choose", {"option": "table", "text": f"rooms={secret}"}),
        ("choose", {"option": "table", "text": "rooms=../secret.csv"}),
        ("open_input", {"earlier": str(secret)}),
        ("open_input", {"example": "../.."}),
        ("open_input", {"batch": "../" + tmp_path.name}),
    ):
        with pytest.raises(Refused):
            client.act(action, **body)
    assert not (office / "cpsched.toml").exists()


def test_the_limits_hold_for_uploads(board, monkeypatch):
    client = board()
    too_long = client.cookie | {"Content-Length": str(limits.FILE_BYTES + 1)}
    response = client.request("PUT", "/uploads/a?name=big.csv", None, too_long)
    assert json.loads(response.body) == {"error": "big.csv: the content is larger than the limit of 128 MiB"}
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    with pytest.raises(Refused, match="larger than the limit"):
        client.upload({"unannounced.csv": iter([b"x" * 600] * 2)})
    client.act("open_input", batch=client.upload({"packed.csv.gz": gzip.compress(ENROLMENTS * 100)}))
    assert "larger than the limit" in client.ask("tables")["notes"][0]["parts"][0]["text"]


def test_a_request_that_makes_no_sense_is_refused_and_changes_nothing(board, event):
    client = board(event)
    spot = {"start": 0, "end": 60, "lanes": [0]}
    for move in (
        {"kind": "put", "things": [-1], "spot": spot},
        {"kind": "put", "things": [], "spot": spot},
        {"kind": "put", "things": [0], "spot": spot | {"start": 999}},
        {"kind": "put", "things": [0], "spot": spot | {"lanes": []}},
        {"kind": "put", "things": [0], "spot": spot | {"lanes": [2]}},
        {"kind": "swap", "things": [0, 1]},
        {"kind": "advice", "things": [0], "number": 0},
        {"kind": 7, "things": "x"},
    ):
        with pytest.raises(Refused):
            client.act("move", **move)
    for seconds in (0, -1, "soon"):
        with pytest.raises(Refused):
            client.act("solve", seconds=seconds)
    assert client.request("POST", "/api/move", b"\xff[", client.cookie).status == 400
    assert client.look()["undo"] == ""
