"""Sound and video, which Safari plays only from a server that can send a range."""

import re

from django.http import HttpRequest, HttpResponse

_RANGE = re.compile(r"bytes=(\d{1,9})-(\d{0,9})")


def response(request: HttpRequest, content: bytes, mime_type: str) -> HttpResponse:
    headers, status = {"Accept-Ranges": "bytes", "X-Content-Type-Options": "nosniff"}, 200
    if asked := _RANGE.fullmatch(request.headers.get("Range", "")):
        first, last = int(asked[1]), min(int(asked[2] or len(content)), len(content) - 1)
        if first <= last:
            headers["Content-Range"] = f"bytes {first}-{last}/{len(content)}"
            content, status = content[first : last + 1], 206
    return HttpResponse(content, mime_type, status, headers=headers | {"Content-Length": str(len(content))})
