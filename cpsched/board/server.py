"""The board's server, on this machine alone."""

import secrets
import socket
import threading

import uvicorn

from cpsched.board.guard import HOST, Guard
from cpsched.board.studio import Studio
from cpsched.board.web import application
from cpsched.board.work.workbench import Workbench
from cpsched.core.errors import InputError


def _read_ahead(bench: Workbench) -> None:
    with bench.lock:
        bench.follow_files()


class Server:
    """It accepts connections as soon as it is made, and answers them in `run`."""

    def __init__(self, studio: Studio, port: int = 0) -> None:
        try:
            self._socket = socket.create_server((HOST, port))
        except OSError as error:
            cause = f"cannot listen there ({error.strerror.partition(' (')[0] if error.strerror else error})"
            raise InputError(f"{cause}; leave the option out for any free port", place=f"--port {port}") from None
        port, token = self._socket.getsockname()[1], secrets.token_urlsafe(32)
        self.address, self._studio = f"http://{HOST}:{port}/?token={token}", studio
        config = uvicorn.Config(
            Guard(application(studio), port, token),
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        """Until `stop`, Ctrl-C or SIGTERM. A search then hands in its best, and the plan is saved."""
        if bench := self._studio.bench:
            threading.Thread(target=_read_ahead, args=(bench,), daemon=True).start()
        try:
            self._server.run([self._socket])
        finally:
            self._socket.close()
            self._studio.close()

    def stop(self) -> None:
        self._server.should_exit = True
