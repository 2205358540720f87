"""Addresses, the token, paging, and each way in which a server fails."""

import threading

import pytest
from helpers import command, refusal, saved
from pretalx_stand_in import TOKEN, standing_in

import cpsched
from cpsched.pretalx import client


def pull(pretalx, url=None):
    return "pretalx", "pull", url or pretalx.url, "-o", "event.xlsx"


@pytest.mark.parametrize(
    "path", ["garden", "garden/schedule/#day-1", "orga/event/garden/schedule/", "api/events/garden/?x"]
)
def test_any_page_of_the_event_will_do(path):
    assert str(client.Address.parse(f"Talks.example/{path}")) == "https://talks.example/garden/"


@pytest.mark.parametrize(
    "url",
    [
        "https://talks.example/",
        "https://talks.example/orga/",
        "ftp://talks.example/a",
        "http://[x/a",
        "https://me:hidden@talks.example/a",
    ],
)
def test_what_is_no_events_address(url):
    with pytest.raises(cpsched.InputError, match="EVENT_URL") as caught:
        client.Address.parse(url)
    assert "hidden" not in str(caught.value)


@pytest.mark.parametrize(
    ("token", "message"),
    [("", "set PRETALX_TOKEN"), ("mistyped-one", "mistyped, or has expired"), ("two\nlines-of-it", "copy it again")],
)
def test_a_wrong_token_is_not_repeated(pretalx, monkeypatch, token, message):
    monkeypatch.setenv("PRETALX_TOKEN", token)
    printed = refusal(*pull(pretalx))
    assert message in printed and not any(part in printed for part in token.split())


@pytest.mark.parametrize(
    ("path", "reply", "message", "tries"),
    [
        ("rooms/", (403, {}), "the token may not list rooms", 1),
        ("", (403, {}), "the token may not retrieve events", 1),
        ("", (503, "<html>"), "the server is down or failing (503); try again later", 4),
        ("", (429, {}), "the server limits how much is asked of it (429)", 7),
        ("", (429, {}, {"Retry-After": "3600"}), "try again in 3600 s", 1),
        ("", (200, "<html>"), "not that of pretalx's API", 1),
        ("", (200, {"name": "x"}), "the reply for the event: top level: the key 'date_from' is missing", 1),
        ("", (400, {"detail": f"bad {TOKEN}"}), '(400) {"detail": "bad ***"}', 1),
        ("", (302, {}, {"Location": "/api/events/garden/"}), "redirects in a circle", 5),
        ("rooms/", (200, {"results": [], "next": "?page=2"}), "the pages of the rooms do not end", 2),
        ("rooms/", (200, {"results": [], "count": 2}), "the rooms changed while they were read", 1),
    ],
)
def test_each_failure_has_its_message(pretalx, tmp_path, path, reply, message, tries):
    pretalx.interfere = lambda method, own: reply if own == path else None
    assert message in refusal(*pull(pretalx))
    assert ([own for _, own, _ in pretalx.requests].count(path), list(tmp_path.iterdir())) == (tries, [])


def test_an_unknown_event(pretalx):
    assert "there is no event 'gardn' on this server" in refusal(*pull(pretalx, f"{pretalx.host}/gardn/"))


def test_a_server_that_has_stopped_or_hangs(pretalx, pauses, monkeypatch):
    with standing_in() as stopped:
        url = stopped.url
    assert "cannot be reached: the connection fails" in refusal(*pull(pretalx, url))
    assert pauses == [0.5, 1, 2]
    released = threading.Event()
    monkeypatch.setattr(client, "TIME_OUTS", (5, 0.02))
    pretalx.interfere = lambda method, path: released.wait() and None
    try:
        assert "it does not answer in time" in refusal(*pull(pretalx))
    finally:
        released.set()


def test_it_waits_as_long_as_it_is_asked_to(pretalx, pauses):
    replies = [(429, {}, {"Retry-After": "7"}), (502, ""), (429, {}, {"Retry-After": "Thu, 01 Jan 2015 00:00:00 GMT"})]
    pretalx.interfere = lambda method, path: replies.pop(0) if path == "speakers/" and replies else None
    assert (command(*pull(pretalx)).exit_code, pauses) == (0, [7, 0.5, 0])


def test_the_token_goes_to_no_other_host(pretalx, monkeypatch, tmp_path):
    with standing_in() as other:
        pretalx.next_host = other.host
        monkeypatch.setenv("HTTP_PROXY", other.host)
        monkeypatch.setenv("NO_PROXY", "")
        monkeypatch.setenv("NETRC", str(saved(tmp_path / "netrc", "default login a password b")))
        assert "with 4 talks" in command(*pull(pretalx)).stdout
        pretalx.interfere = lambda method, path: (307, {}, {"Location": f"{other.host}/api/events/garden/{path}"})
        assert f"redirects to {other.host}, where the token is not sent" in refusal(*pull(pretalx))
        assert other.requests == []


def test_a_redirect_on_its_own_host_is_followed(pretalx):
    pretalx.interfere = lambda method, path: "/old/" in path and (301, {}, {"Location": path.replace("old", "garden")})
    pretalx.lists = {name: own[:2] for name, own in pretalx.lists.items()}
    pretalx.slots = []
    assert command(*pull(pretalx, f"{pretalx.host}/old/")).exit_code == 0
