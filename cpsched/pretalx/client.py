"""Requests to one event's API. The token goes to the event's own host, and into no message."""

import os
import re
import time
from typing import Any, NamedTuple
from urllib.parse import SplitResult, urljoin, urlsplit

import requests
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from cpsched import __version__
from cpsched.core.errors import InputError, log
from cpsched.core.words import shown, tidy
from cpsched.reading.files.document import Node, parse_json

TOKEN_VARIABLE = "PRETALX_TOKEN"
API_VERSION = "v1"  # named in each request, as a token may be tied to another
TIME_OUTS = (10, 30)  # seconds to connect, and between two parts of a reply
PAUSES = (0.5, 1.0, 2.0)  # seconds before each further try, after a failure
WAITS = (1.0, 2.0, 4.0, 8.0, 16.0, 32.0)  # the same after a 429 that does not say how long
LONGEST_WAIT = 120  # seconds; if the server asks for more, the user is told
MOST_REDIRECTS, MOST_PAGES = 5, 1000
SHORTEST_TOKEN = 12  # characters; a shorter one could be in a reply by chance

_PORTS = {"http": 80, "https": 443}
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Forbidden(InputError):
    """The token is known, but may not do this."""


class NotFound(InputError):
    pass


class Rejected(InputError):
    """pretalx does not accept these values."""


class Origin(NamedTuple):
    scheme: str
    host: str
    port: int

    @classmethod
    def of(cls, parts: SplitResult) -> "Origin":
        return cls(parts.scheme, parts.hostname or "", parts.port or _PORTS.get(parts.scheme, 0))

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}" + f":{self.port}" * (self.port != _PORTS.get(self.scheme))

    def is_upgraded_to(self, other: "Origin") -> bool:
        return (self.scheme, self.port) == ("http", 80) and other == Origin("https", self.host, 443)


class Address(NamedTuple):
    origin: Origin
    slug: str

    def __str__(self) -> str:
        return f"{self.origin}/{self.slug}/"

    @classmethod
    def parse(cls, text: str) -> "Address":
        """Of any of the event's pages: the public ones, the organisers', or the API."""
        advice = "give the event's address, as in https://pretalx.example/my-event/"
        try:
            parts = urlsplit(text.strip() if "://" in text else f"https://{text.strip()}")
            origin = Origin.of(parts)
        except ValueError:
            raise InputError(f"this is no address; {advice}", place="EVENT_URL") from None
        if "@" in parts.netloc:
            raise InputError(
                f"leave out the name and password; the token comes from {TOKEN_VARIABLE}", place="EVENT_URL"
            )
        match = re.match(r"/+(?:orga/event/|api/events/|(?!(?:orga|api)\b))([\w-][\w.-]*)(?:/|$)", parts.path)
        if not (match and origin.scheme in _PORTS and re.fullmatch(r"[\w.:-]+", origin.host)):
            raise InputError(f"it names no event; {advice}", place="EVENT_URL")
        return cls(origin, match[1])


def _token() -> str:
    token = os.environ.get(TOKEN_VARIABLE, "").strip().removeprefix("Token ").strip()
    if not token:
        raise InputError(f"set {TOKEN_VARIABLE} to an API token; pretalx makes one in your account's settings")
    if not re.fullmatch(r"[!-~]+", token):
        raise InputError(f"{TOKEN_VARIABLE} holds spaces or other characters that no token has; copy it again")
    return token


def _asked_wait(response: requests.Response) -> float | None:
    try:
        return Retry().parse_retry_after(response.headers["Retry-After"])
    except (KeyError, InvalidHeader):
        return None


def _trouble(error: requests.RequestException) -> str:
    if isinstance(error, requests.exceptions.SSLError):
        return "its certificate cannot be trusted, or it does not speak https"
    return "it does not answer in time" if isinstance(error, requests.Timeout) else "the connection fails"


class Client:
    def __init__(self, address: Address) -> None:
        self.address, self._origin, self._token = address, address.origin, _token()
        self._session = requests.Session()
        self._session.auth = self._sign  # which also keeps a .netrc out of it
        self._session.trust_env = self._origin.scheme == "https"  # a proxy would see the token of a plain request
        self._session.headers.update(
            {"Accept": "application/json", "Pretalx-Version": API_VERSION, "User-Agent": f"cpsched/{__version__}"}
        )
        if self._origin.scheme == "http" and self._origin.host not in _LOOPBACK:
            log.warning("%s is not https, so others on the network can read the token", self._origin)

    def close(self) -> None:
        self._session.close()

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        """The one place where the token is added, so the one that guards it."""
        target = Origin.of(urlsplit(request.url or ""))
        if target != self._origin and not self._origin.is_upgraded_to(target):
            cause = f"the server redirects to {self._safe(str(target))}, where the token is not sent"
            raise self._error(f"{cause}; if the event has moved, give its new address")
        request.headers["Authorization"] = f"Token {self._token}"
        return request

    def _safe(self, text: str) -> str:
        """A server can repeat what it was sent."""
        return text.replace(self._token, "***")

    def _error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(cause, str(self.address))

    def _send(self, method: str, url: str, body: object) -> requests.Response:
        """With a few further tries. Each of our requests can safely be repeated."""
        pauses, waits = iter(PAUSES), iter(WAITS)
        while True:
            try:
                response = self._session.request(method, url, json=body, timeout=TIME_OUTS, allow_redirects=False)
            except requests.RequestException as error:
                asked, pause, cause = None, next(pauses, None), f"the server cannot be reached: {_trouble(error)}"
            else:
                if response.status_code == 429:
                    pause, cause = next(waits, None), "the server limits how much is asked of it (429)"
                elif response.status_code >= 500:
                    pause, cause = next(pauses, None), f"the server is down or failing ({response.status_code})"
                else:
                    return response
                asked = _asked_wait(response)
            if pause is None or (asked or 0) > LONGEST_WAIT:
                raise self._error(f"{cause}; try again {f'in {asked:.0f} s' if asked else 'later'}")
            pause = pause if asked is None else asked
            log.info("%s; trying again in %g s", cause, round(pause, 1))
            time.sleep(pause)

    def _followed(self, method: str, path: str, body: object) -> requests.Response:
        url = f"{self._origin}/api/events/{self.address.slug}/{path}"
        for _ in range(MOST_REDIRECTS):
            try:
                response = self._send(method, url, body)
                if not response.is_redirect:
                    return response
                url = urljoin(url, response.headers["Location"])
            except InputError:
                raise
            except ValueError:
                raise self._error("the server redirects to something that is no address") from None
        raise self._error("the server redirects in a circle")

    def _refusal(self, response: requests.Response, method: str, path: str) -> InputError:
        status, (endpoint, _, item) = response.status_code, path.partition("?")[0].rstrip("/").partition("/")
        if status == 401:
            return self._error(f"pretalx does not accept the token in {TOKEN_VARIABLE}: it is mistyped, or has expired")
        if status == 403:
            action = "update" if method == "PATCH" else "retrieve" if item or not endpoint else "list"
            needs = "it needs that permission and this event, and its owner's team needs to be allowed that too"
            return self._error(f"the token may not {action} {endpoint or 'events'}; {needs}", Forbidden)
        if status == 404 and not endpoint:
            return self._error(f"there is no event {shown(self.address.slug)} on this server", NotFound)
        if status == 404:
            return self._error(f"pretalx has no {path.partition('?')[0]}, or hides it from this token", NotFound)
        said = tidy(self._safe(response.text))[:200] if "json" in response.headers.get("Content-Type", "") else ""
        return self._error(f"pretalx refuses {method} {path} ({status}) {said}".strip(), Rejected)

    def _ask(self, method: str, path: str, body: object = None) -> Node:
        response = self._followed(method, path, body)
        if not response.ok:
            raise self._refusal(response, method, path)
        name = f"{self.address}: the reply for {path.partition('?')[0] or 'the event'}"
        text = response.content.decode(errors="replace")
        try:
            return parse_json(self._safe(text) if len(self._token) >= SHORTEST_TOKEN else text, name)
        except InputError:
            raise self._error("the reply is not that of pretalx's API; is this the event's address?") from None

    def get(self, path: str) -> Node:
        return self._ask("GET", path)

    def patch(self, path: str, **values: Any) -> None:
        self._ask("PATCH", path, values)

    def every(self, endpoint: str) -> list[Node]:
        """Of all pages. Behind a proxy, `next` often has the wrong host, so only its query is taken."""
        found, query, seen = list[Node](), "", set[str]()
        while query not in seen and len(seen) < MOST_PAGES:
            seen.add(query)
            page = self.get(f"{endpoint}/" + f"?{query}" * bool(query))
            found += page["results"].items()
            if not page.has("next"):
                if page.get("count", len(found)).integer() != len(found):
                    raise self._error(f"the {endpoint} changed while they were read; try again")
                return found
            query = page["next"].text().partition("?")[2]
        raise self._error(f"the pages of the {endpoint} do not end")
