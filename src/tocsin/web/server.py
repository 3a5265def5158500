"""The web server."""

import errno
import logging
import socket
import sys
import threading
import time
from typing import Any

import uvicorn
from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from tocsin.errors import Problem
from tocsin.web.bodies import Application, with_whole_bodies
from tocsin.web.heads import LimitedHeads
from tocsin.web.page_cache import PageCache
from tocsin.web.text_receipts import with_text_receipts
from tocsin.web.turns import with_turns

logger = logging.getLogger(__name__)

_THREADS = 16
_TIDY_SECONDS = 30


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


def application() -> Application:
    django: Any = get_wsgi_application()
    return with_whole_bodies(
        with_text_receipts(PageCache(with_turns(WSGIMiddleware(django, workers=_THREADS))))
    )


def serve(listener: socket.socket) -> None:
    """Serves until interrupted, then lets the requests in progress finish."""
    _ = get_resolver().url_patterns  # Imports every view now, and not while the first alert waits.
    config = uvicorn.Config(
        application(),
        interface="asgi3",
        http=LimitedHeads,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=10,
    )
    # A page's thread waits this long for the interpreter after each row, while receipts pour in.
    sys.setswitchinterval(0.0005)
    threading.Thread(target=_keep_tidy, daemon=True).start()
    uvicorn.Server(config).run([listener])


def _keep_tidy() -> None:
    """Erases expired codes and sessions even while nobody visits."""
    from tocsin.web.console.accounts import upkeep

    while True:
        time.sleep(_TIDY_SECONDS)
        try:
            upkeep.tidy()
        except Exception:
            logger.exception("Expired codes and sessions could not be erased. It will be tried again.")
