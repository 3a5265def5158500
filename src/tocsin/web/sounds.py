"""Serving a clip, which may have to be made first."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpRequest, HttpResponse

from tocsin.alerts.models import Clip
from tocsin.alerts.speech import clips
from tocsin.errors import Problem

# Slow speech may hold so many of the server's threads. The rest are for alerts and pages.
_waiting = threading.BoundedSemaphore(4)
_RANGE = re.compile(r"bytes=(\d{1,9})-(\d{0,9})")


def response(request: HttpRequest, clip: Clip) -> HttpResponse:
    """Raises Problem. Safari plays nothing from a server that cannot send a range."""
    if clip.digest:
        audio = bytes(clip.audio)
    else:
        with _turn():
            audio = clips.mp3(clip)
    headers, status = {"Accept-Ranges": "bytes", "X-Content-Type-Options": "nosniff"}, 200
    if asked := _RANGE.fullmatch(request.headers.get("Range", "")):
        first, last = int(asked[1]), min(int(asked[2] or len(audio)), len(audio) - 1)
        if first <= last:
            headers["Content-Range"] = f"bytes {first}-{last}/{len(audio)}"
            audio, status = audio[first : last + 1], 206
    return HttpResponse(audio, clips.MIME_TYPE, status, headers=headers | {"Content-Length": str(len(audio))})


@contextmanager
def _turn() -> Iterator[None]:
    if not _waiting.acquire(blocking=False):
        raise Problem("The hub is busy speaking. Try again in a moment.")
    try:
        yield
    finally:
        _waiting.release()
