"""A board on a free port of this machine, and a client that does what its page does."""

import http.client
import json
import threading
from contextlib import contextmanager
from urllib.parse import quote, urlsplit

from helpers import wait_until

from cpsched.board.server import Server
from cpsched.board.studio import Studio
from cpsched.board.work.workbench import Workbench


class Refused(Exception):
    pass


class Client:
    def __init__(self, address):
        self.address, self.port = address, urlsplit(address).port
        self.token = urlsplit(address).query.removeprefix("token=")
        self.cookie = {"Cookie": f"cpsched-{self.port}={self.token}"}
        self.state = None

    def request(self, method, path, body=None, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        try:
            connection.request(method, path, body, dict(headers))
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def _send(self, method, path, body):
        response = self.request(method, path, body, self.cookie)
        if response.status != 200:
            assert response.status in (400, 409), response.body
            raise Refused(json.loads(response.body)["error"])
        return json.loads(response.body) if response.getheader("Content-Type") == "application/json" else response.body

    def ask(self, question, **body):
        serials = {part: (self.state[part] or {}).get("serial") for part in ("plan", "input")} if self.state else {}
        return self._send("POST", f"/api/{question}", json.dumps(serials | body))

    def act(self, action, **body):
        self.state = self.ask(action, **body)
        return self.state

    def look(self):
        return self.act("look")

    def upload(self, files, batch="one"):
        for name, content in files.items():
            self._send("PUT", f"/uploads/{batch}?name={quote(name, safe='')}", content)
        return batch

    def saved(self):
        wait_until(lambda: self.look()["saving"]["state"] != "saving")
        return self.state["saving"]

    def solve(self, seconds=60, **options):
        self.act("solve", seconds=seconds, **options)
        wait_until(lambda: not self.look()["search"]["is_running"])
        self.saved()
        return self.state["notice"]

    def number(self, name):
        return [thing["name"] for thing in self.state["outline"]["things"]].index(name)

    def move(self, kind, *names, **more):
        return self.act("move", kind=kind, things=list(map(self.number, names)), **more)

    def put(self, name, start, *lanes):
        return self.move("put", name, spot={"start": start, "end": start + 1, "lanes": lanes})

    @property
    def places(self):
        things = self.state["outline"]["things"]
        return {things[p["thing"]]["name"]: (p["start"], *p["lanes"]) for p in self.state["plan"]["positions"]}


@contextmanager
def served(folder, path=None, plan=None, settings=None):
    server = Server(Studio(folder, Workbench(path, plan, settings) if path else None))
    thread = threading.Thread(target=server.run)
    thread.start()
    try:
        client = Client(server.address)
        client.look()
        yield client
    finally:
        server.stop()
        thread.join()


def text_of(parts):
    return "".join(part["text"] for part in parts)
