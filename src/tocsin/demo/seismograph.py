"""A feed of earthquakes on loopback, in the USGS's form, for the demo's hub to watch."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any


class Feed(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/quakes.geojson"
        self.quakes: list[dict[str, Any]] = []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def publish(self, magnitude: float, place: str, lat: float, lon: float) -> None:
        facts = {"type": "earthquake", "mag": magnitude, "place": place, "time": int(time.time() * 1000)}
        point = {"type": "Point", "coordinates": [lon, lat, 25]}
        self.quakes.append({"id": f"demo{len(self.quakes)}", "properties": facts, "geometry": point})


class _Handler(BaseHTTPRequestHandler):
    server: Feed

    def do_GET(self) -> None:
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({"type": "FeatureCollection", "features": self.server.quakes}).encode())

    def log_message(self, *_: object) -> None:
        """The terminal is the story's."""
