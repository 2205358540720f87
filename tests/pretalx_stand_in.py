"""As much of pretalx's API as we use, with its traps, on a free port of this machine."""

import json
import threading
from contextlib import contextmanager
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

TOKEN = "a-token-that-nobody-may-see"
PAGE = 2


def at(clock, day=10):
    return f"2027-06-{day}T{clock}:00+02:00"


def hours(first, last, day=10):
    return {"start": at(first, day), "end": at(last, day)}


def talk(code, speaker, state="confirmed", **more):
    own = {"code": code, "title": f"On {code}", "speakers": [speaker], "state": state, "pending_state": None}
    return own | {"duration": 30, "slot_count": 1, "track": 1, "submission_type": 1, "abstract": None} | more


def slot(number, code, room=None, start=None, end=None, **more):
    return {"id": number, "submission": code, "room": room, "start": start and at(start), "end": end and at(end)} | more


class StandIn:
    def __init__(self):
        self.event = {"name": {"de": "Gartentag"}, "locale": "en", "timezone": "Europe/Berlin"}
        self.event |= {"date_from": "2027-06-10", "date_to": "2027-06-10"}
        self.lists = {
            "rooms": [
                {
                    "id": 7,
                    "name": {"en": "Hall", "de": "Saal"},
                    "capacity": 90,
                    "availabilities": [hours("09:00", "13:00")],
                },
                {"id": 3, "name": {"de": "Werkstatt"}, "capacity": None, "availabilities": [hours("10:00", "11:00")]},
            ],
            "submissions": [
                talk("SEEDS", "S1", abstract="=1+1\n<b>Which keep?</b>"),
                talk("SOIL", "S2", "accepted", duration=45),
                talk("BEES", "S3", slot_count=2),
                talk("LUNCH", "S4", title="Lunch", speakers=[]),
                talk("NOPE", "S1", "rejected"),
            ],
            "speakers": [
                {"code": "S1", "name": "Speaker, First & Co", "availabilities": [hours("12:00", "18:00")]},
                {"code": "S2", "name": "Speaker Two", "availabilities": []},
                {"code": "S3", "name": "Speaker Two", "availabilities": [hours("08:00", "11:00")]},
            ],
            "tracks": [{"id": 1, "name": {"en": "Garden"}}],
            "submission-types": [{"id": 1, "name": {"en": "Talk"}}],
        }
        self.slots = [
            slot(1, "SEEDS", 7, "09:00", "09:30"),
            slot(2, "SOIL", 7, "09:10", "09:55"),
            slot(3, "BEES"),
            slot(4, "BEES"),
            slot(5, "LUNCH"),
            slot(6, None, 7, "11:30", "12:00", description={"en": "Tea"}),
        ]
        self.requests = []  # method, path and token
        self.interfere = lambda method, path: None  # may return a status, a body and headers instead
        self.is_later_version = False  # it refuses an empty start, and one after the end
        self.next_host = None

    def talk(self, code):
        return next(own for own in self.lists["submissions"] if own["code"] == code)

    def end_of(self, own):
        length = timedelta(minutes=self.talk(own["submission"])["duration"]) if own["submission"] else None
        return (datetime.fromisoformat(own["start"]) + length).isoformat() if own["start"] and length else None

    @property
    def schedule(self):
        return [own | {"end": own["end"] or self.end_of(own)} for own in self.slots]

    @property
    def writes(self):
        return [path for method, path, _ in self.requests if method != "GET"]

    def _page(self, endpoint, query):
        number, found = int(parse_qs(query).get("page", [1])[0]), self.lists[endpoint]
        later = f"{self.next_host or self.host}/api/events/garden/{endpoint}/?page={number + 1}"
        results = found[(number - 1) * PAGE : number * PAGE]
        return {"count": len(found), "next": later if number * PAGE < len(found) else None, "results": results}

    def _patch(self, endpoint, key, body):
        if endpoint == "submissions":
            has_changed = self.talk(key)["duration"] != body["duration"]
            self.talk(key).update(body)
            for own in self.slots:
                own["end"] = (
                    self.end_of(own) if has_changed and own["submission"] == key and own["start"] else own["end"]
                )
            return 200, {}
        own = next(own for own in self.slots if own["id"] == int(key))
        is_refused = "start" in body and (body["start"] or "4000") > (own["end"] or "3000")
        if "end" in body or (self.is_later_version and is_refused):
            return 400, {"end": ["not so"]}
        own.update(body)
        return 200, {}

    def answer(self, method, target, token, body):
        parts = urlsplit(target)
        path = parts.path.removeprefix("/api/events/garden/")
        self.requests.append((method, path, token))
        endpoint, key, *_ = [*path.split("/"), ""]
        if token != f"Token {TOKEN}":
            return 401, {"detail": f"Invalid {token}"}
        if reply := self.interfere(method, path):
            return reply
        if path == parts.path:
            return 404, "<html>"
        if method == "PATCH":
            return self._patch(endpoint, key, body)
        if endpoint == "schedules":
            return 200, {"slots": self.schedule}
        return 200, self._page(endpoint, parts.query) if endpoint else self.event


@contextmanager
def standing_in():
    pretalx = StandIn()

    class Handler(BaseHTTPRequestHandler):
        def reply(self):
            body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "null")
            status, content, *headers = pretalx.answer(self.command, self.path, self.headers["Authorization"], body)
            self.send_response(status)
            for name, value in ({"Content-Type": "application/json"} | dict(*headers)).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write((content if isinstance(content, str) else json.dumps(content)).encode())

        do_GET = do_PATCH = reply

        def log_message(self, *arguments):
            """The tests look at what the command prints."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        pretalx.host = f"http://127.0.0.1:{server.server_port}"
        pretalx.url = f"{pretalx.host}/garden/"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield pretalx
        finally:
            server.shutdown()
