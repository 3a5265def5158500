"""The web server."""

import errno
import socket
from typing import Any

import uvicorn
from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from tocsin.errors import Problem
from tocsin.web.bodies import with_whole_bodies

_THREADS = 16


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Problem(
                f"Port {port} on {host} is in use. Stop what is using it, or choose another with --port."
            ) from error
        raise Problem(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def serve(listener: socket.socket) -> None:
    """Serves until interrupted, then lets the requests in progress finish."""
    django: Any = get_wsgi_application()
    _ = get_resolver().url_patterns  # Imports every view now, and not while the first alert waits.
    config = uvicorn.Config(
        with_whole_bodies(WSGIMiddleware(django, workers=_THREADS)),
        interface="asgi3",
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=10,
    )
    uvicorn.Server(config).run([listener])
