"""A stand-in for Twilio on loopback. It holds each request to Twilio's own OpenAPI file, and signs its
callbacks with Twilio's own library."""

import base64
import json
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode

import jsonschema
from lxml import etree
from twilio.request_validator import RequestValidator

from tests.support.live import fetch
from tests.support.mail import HANG_UP, SILENCE
from tests.support.needs import shared
from tocsin.channels.base import Call

ACCOUNT = "AC" + "0" * 32
TOKEN = "swordfish"
SENDER = "+12025550142"
_FORM = "application/x-www-form-urlencoded"
_SIDS = {"Messages": "SM", "Calls": "CA"}
# The file states these only in words.
_LIMITS = {
    "Body": {"maxLength": 1600},
    "ValidityPeriod": {"minimum": 1, "maximum": 36000},
    "Twiml": {"maxLength": 4000},
    "Timeout": {"maximum": 600},
    "MachineDetection": {"enum": ["Enable", "DetectMessageEnd"]},
    "StatusCallback": {"pattern": "^https?://"},
}


@cache
def api():
    return json.loads(shared("data/schemas/twilio_api_v2010.json").read_bytes())


def check(method, path, fields):
    """Raises for a path, a field's name or a value that the API does not have."""
    operation = api()["paths"][path.replace(ACCOUNT, "{AccountSid}" if method == "post" else "{Sid}")][method]
    if method == "post":
        schema = operation["requestBody"]["content"][_FORM]["schema"]
        types = {name: field.get("type") for name, field in schema["properties"].items()}
        typed = {name: int(value) if types[name] == "integer" else value for name, value in fields.items()}
        whole = schema | {"components": api()["components"], "allOf": [{"properties": _LIMITS}]}
        jsonschema.Draft202012Validator(whole).validate(typed)


def signed(url, fields, token=TOKEN):
    """A callback, as a channel is handed it."""
    signature = RequestValidator(token).compute_signature(url, fields)
    return Call(url, {"x-twilio-signature": signature}, dict(parse_qsl(url.partition("?")[2])), fields)


def call_back(url, token=TOKEN, **fields):
    headers = {"Content-Type": _FORM, **signed(url, fields, token).headers}
    return fetch(url, urlencode(fields).encode(), headers)


def script(request):
    return etree.fromstring(request["Twiml"].encode())


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        if self._is_sound("get", {}):
            self._answer(200, sid=ACCOUNT, status=self.server.status, auth_token=TOKEN)

    def do_POST(self):
        fields = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        if not self._is_sound("post", fields):
            return
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == SILENCE:
            self.rfile.read()  # Until the client gives up.
        if fault in (SILENCE, HANG_UP):
            self.close_connection = True
        elif fault:
            self._answer(fault[0], code=fault[1], message=f"The number {fields['To']} is at fault.")
        else:
            self.server.taken.append(fields)
            sid = f"{_SIDS[self.path.rpartition('/')[2].removesuffix('.json')]}{len(self.server.taken):032x}"
            self._answer(201, body=fields.get("Body"), sid=sid, status="queued")

    def _is_sound(self, method, fields):
        if (
            self.headers["Authorization"]
            != f"Basic {base64.b64encode(f'{ACCOUNT}:{TOKEN}'.encode()).decode()}"
        ):
            return self._answer(401, code=20003)
        try:
            check(method, self.path, fields)
            assert method == "get" or self.headers["Content-Type"] == _FORM
        except (KeyError, ValueError, AssertionError, jsonschema.ValidationError) as error:
            self.server.breaches.append(error)
            return self._answer(400, code=20001)
        return True

    def _answer(self, code_of_http, **fields):
        body = json.dumps(fields).encode()
        self.send_response(code_of_http)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def twilio_stand_in():
    """`faults` lists what happens instead of a 201, once each: (status, error code), SILENCE or HANG_UP."""
    api()
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        server.settings = {"url": url, "account_sid": ACCOUNT, "auth_token": TOKEN, "sender": SENDER}
        server.taken, server.faults, server.breaches, server.status = [], [], [], "active"
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
    assert server.breaches == []
