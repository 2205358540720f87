"""The board over HTTP: its static files, its questions and actions, and uploads."""

import json
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from cpsched.board import questions
from cpsched.board.actions import ACTIONS
from cpsched.board.answers.links import as_text
from cpsched.board.questions import QUESTIONS, Download
from cpsched.board.studio import Studio
from cpsched.board.work.workbench import Outdated
from cpsched.core import limits
from cpsched.core.errors import InputError, fault_report
from cpsched.reading.files.document import parse_json
from cpsched.reading.files.file import TABLE_SUFFIXES

STATIC = Path(__file__).parent / "static"
REQUEST_BYTES = 4 * limits.MIB
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_READ_WHOLE = (*TABLE_SUFFIXES, ".json", ".toml")


def _json(value: Any, status: int = 200) -> Response:
    return Response(json.dumps(value, separators=(",", ":")), status, media_type="application/json")


def _failure(error: Exception) -> Response:
    if isinstance(error, InputError):
        return _json({"error": as_text(str(error))}, 409 if isinstance(error, Outdated) else 400)
    return _json({"error": f"This is our fault, and we would like to hear of it: {fault_report(error)}"}, 500)


async def _body(request: Request, limit: int, name: str) -> AsyncIterator[bytes]:
    left = limit
    if int(request.headers.get("content-length", 0)) > limit:
        raise limits.too_large(limit, name)
    async for chunk in request.stream():
        if (left := left - len(chunk)) < 0:
            raise limits.too_large(limit, name)
        yield chunk


def _answer(studio: Studio, name: str, body: bytes) -> Response:
    ask = parse_json(body.decode(errors="replace") or "{}", "the request")
    if name in ACTIONS:
        ACTIONS[name](studio, ask)
        return _json(questions.state(studio, ask))
    answer = QUESTIONS[name](studio, ask)
    if isinstance(answer, Download):
        disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(answer.name, errors='replace')}"}
        return Response(answer.data, headers=disposition, media_type="application/octet-stream")
    return _json(answer)


def application(studio: Studio) -> Starlette:
    files = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.suffix in _TYPES}

    async def static(request: Request) -> Response:
        if (path := files.get(request.path_params["name"] or "index.html")) is None:
            raise HTTPException(404)
        return Response(path.read_bytes(), media_type=_TYPES[path.suffix])

    async def api(request: Request) -> Response:
        if (name := request.path_params["name"]) not in ACTIONS | QUESTIONS:
            raise HTTPException(404)
        try:
            body = b"".join([chunk async for chunk in _body(request, REQUEST_BYTES, "the request")])
            return await run_in_threadpool(_answer, studio, name, body)
        except Exception as error:
            return _failure(error)

    async def upload(request: Request) -> Response:
        batch, name = request.path_params["batch"], request.query_params.get("name", "")
        limit = limits.FILE_BYTES if Path(name).suffix.lower() in _READ_WHOLE else limits.STREAM_BYTES
        try:
            with studio.place_for(batch, name).open("xb") as file:
                async for chunk in _body(request, limit, name):
                    file.write(chunk)
        except (InputError, OSError, ClientDisconnect) as error:
            studio.discard(batch)
            cause = getattr(error, "strerror", "it was cut off")
            return _failure(error if isinstance(error, InputError) else InputError(f"cannot be copied: {cause}", name))
        return _json(None)

    routes = [
        Route("/api/{name}", api, methods=["POST"]),
        Route("/uploads/{batch}", upload, methods=["PUT"]),
        Route("/{name:path}", static),
    ]
    return Starlette(routes=routes)
