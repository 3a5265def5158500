"""A web server on loopback that publishes feeds, and feeds for it to publish."""

import hashlib
import json
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        page = self.server.pages.get(self.path, (404, {}))
        page = page() if callable(page) else page
        if isinstance(page, tuple):
            (status, headers), body = page, b""
        else:
            headers = {"ETag": f'"{hashlib.sha256(page).hexdigest()}"'}
            status, body = (304, b"") if self.headers["If-None-Match"] == headers["ETag"] else (200, page)
        self.server.requests.append((self.path, status))
        self.server.logins.append(self.headers["Authorization"])
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(body)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Publisher(ThreadingHTTPServer):
    request_queue_size = 64


@contextmanager
def publisher():
    """`pages` maps a path to bytes, to (status, headers), or to a function that gives either."""
    with Publisher(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.pages, server.requests, server.logins = {}, [], []
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def ago(**duration):
    return datetime.now(UTC) - timedelta(**duration)


def quake(name="us1", magnitude=7.8, *, lat=3.3, lon=95.9, at=None, **properties):
    usual = {"mag": magnitude, "place": "off Sumatra", "type": "earthquake", "ids": f",{name},"}
    return {
        "id": name,
        "properties": usual | {"time": int((at or ago(minutes=5)).timestamp() * 1000)} | properties,
        "geometry": {"type": "Point", "coordinates": [lon, lat, 30]},
    }


def quakes(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def linking(link, at=None, more=""):
    when = f"<updated>{(at or ago()).isoformat()}</updated>"
    return f'<id>{link}</id><title>See {link}</title>{when}<link href="{link}"/>{more}'


def embedding(xml):
    return f'<title>An alert</title><content type="text/xml">{xml.decode()}</content>'


def atom(*entries):
    inside = "".join(f"<entry>{entry}</entry>" for entry in entries)
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{inside}</feed>'.encode()
