"""Serving a clip, which may have to be made first."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpRequest, HttpResponse

from tocsin.alerts.models import Clip
from tocsin.alerts.speech import clips
from tocsin.errors import Problem
from tocsin.web import ranges

# Slow speech may hold so many of the server's threads. The rest are for alerts and pages.
_waiting = threading.BoundedSemaphore(4)


def response(request: HttpRequest, clip: Clip) -> HttpResponse:
    """Raises Problem."""
    if clip.digest:
        audio = bytes(clip.audio)
    else:
        with _turn():
            audio = clips.mp3(clip)
    return ranges.response(request, audio, clips.MIME_TYPE)


@contextmanager
def _turn() -> Iterator[None]:
    if not _waiting.acquire(blocking=False):
        raise Problem("The hub is busy speaking. Try again in a moment.")
    try:
        yield
    finally:
        _waiting.release()
