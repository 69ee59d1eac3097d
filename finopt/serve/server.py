"""Listening on this computer alone, until interrupted."""

import logging
import socket
from collections.abc import Callable, Mapping

from waitress.server import create_server

from finopt.serve.app import MAX_REQUEST, PageState, make_app
from finopt.study.errors import refusal
from finopt.study.study import Study

LOOPBACK = "127.0.0.1"
IN_MEMORY = 2**30  # bytes of an answer, beyond which waitress would write it to a temporary file


def serve(studies: Mapping[str, Study], port: int, ready: Callable[[str], None]) -> None:
    """Port 0 is any free one. `ready` is given the page's address."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise refusal(f"--port {port}", f"cannot be used ({reason}). Leave it out to get a free one") from None
    state, port = PageState(studies), listener.getsockname()[1]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a request that has to wait is no news
    app = make_app(state, port)
    server = create_server(app, sockets=[listener], max_request_body_size=MAX_REQUEST, outbuf_overflow=IN_MEMORY)
    try:
        ready(f"http://{LOOPBACK}:{port}/")
        server.run()  # which returns on Ctrl+C
    finally:
        state.stop()
        server.close()
