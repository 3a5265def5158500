"""Stand-ins on loopback for the two services that cannot be run here: osmo-cbc and IPAWS-OPEN."""

import json
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.mail import HANG_UP, SILENCE
from tocsin import cap

COG_ID = 200001
TAKEN = [
    ("CAPEXCH", 200, "N"),
    ("EAS", 500, "N"),
    ("CMAS", 600, "N"),
    ("PUBLIC", 800, "N"),
    ("NWEM", 400, "N"),
]
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_RESPONSE = "http://gov.fema.ipaws.services/capresponse"
_MESSAGES = "/api/ecbe/v1/message"


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with self.server.turn:
            answer = self.server.faults.pop(0) if self.server.faults else self.server.answer(self, body)
        if answer == SILENCE:
            self.rfile.read()
        if answer in (SILENCE, HANG_UP):
            self.close_connection = True
            return
        self.send_response(answer[0])
        self.send_header("Content-Length", str(len(answer[1].encode())))
        self.end_headers()
        self.wfile.write(answer[1].encode())

    do_GET = do_DELETE = do_POST  # noqa: N815

    def log_message(self, *_):
        pass


@contextmanager
def _serving(answer, **records):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        vars(server).update(records, answer=answer, faults=[], turn=threading.Lock())
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def osmo_cbc():
    """As version 0.3.0 behaves. `on_air` holds the orders by identifier, and `taken` all that there were."""
    on_air, taken = {}, []

    def answer(request, body):
        if request.command == "DELETE":
            return (200 if on_air.pop(int(request.path.rpartition("/")[2]), None) else 404), ""
        if request.command != "POST" or not request.path.endswith(_MESSAGES):
            return 404, ""
        if not _is_in_range(order := json.loads(body)):
            return 400, ""
        if on_air.setdefault(order["smscb_message"]["message_id"], order) is not order:
            return 409, ""
        taken.append(order)
        return 201, ""

    return _serving(answer, on_air=on_air, taken=taken)


def _is_in_range(order):
    message = order["smscb_message"]
    serial, pages = message["serial_nr"]["serial_nr_decoded"], message["payload"]["payload_encoded"]["pages"]
    return (
        order["cbe_name"]
        and order["scope"] == {"scope_plmn": {}}
        and order["category"] in ("normal", "high_priority", "background")
        and (order["repetition_period"] in range(4096) and order["num_of_bcast"] in range(65536))
        and (serial["msg_code"] in range(1024) and serial["update_nr"] in range(16))
        and (1 <= len(pages) <= 15 and {len(page) for page in pages} == {164})
    )


def pages_of(order):
    """With the headers that the network adds."""
    message = order["smscb_message"]
    serial, payload = message["serial_nr"]["serial_nr_decoded"], message["payload"]["payload_encoded"]
    number = {"plmn_wide": 1}[serial["geo_scope"]] << 14 | serial["msg_code"] << 4 | serial["update_nr"]
    start, pages = f"{number:04x}{message['message_id']:04x}{payload['dcs']:02x}", payload["pages"]
    return [bytes.fromhex(f"{start}{n:x}{len(pages):x}{page}") for n, page in enumerate(pages, 1)]


def text_of(order):
    """A quick reading, good for UCS-2 and for plain letters. tshark gives the exact one."""
    pages = [page[6:] for page in pages_of(order)]
    if order["smscb_message"]["payload"]["payload_encoded"]["dcs"] == 0x48:
        return b"".join(pages).decode("utf-16-be").replace("\r", "")
    septets = (int.from_bytes(page, "little") >> 7 * n & 0x7F for page in pages for n in range(93))
    return bytes(septets).decode().replace("\r", "")


def _soap(content):
    return f'<s:Envelope xmlns:s="{_SOAP}"><s:Body>{content}</s:Body></s:Envelope>'


def verdict(*runs):
    """IPAWS-OPEN's reply, from each channel's name, status code and ERROR flag."""
    names = ("CHANNELNAME", "STATUSITEMID", "ERROR", "STATUS")
    pairs = "".join(
        f"<subParaListItem><subParameterName>{name}</subParameterName>"
        f"<subParameterValue>{value}</subParameterValue></subParaListItem>"
        for run in runs
        for name, value in zip(names, [*run, "Ack" if run[1] % 100 == 0 else "Not disseminated"], strict=True)
    )
    listed = f'<parameterListItem xmlns="{_RESPONSE}">{pairs}</parameterListItem>'
    return 200, _soap(f"<postCAPResponseTypeDef>{listed}</postCAPResponseTypeDef>")


def soap_fault(code, words):
    return 500, _soap(f"<s:Fault><faultcode>s:{code}</faultcode><faultstring>{words}</faultstring></s:Fault>")


@cache
def ipaws_keys():
    return cap.create_signing_key(f"IPAWSOPEN_{COG_ID}")


@contextmanager
def ipaws_open(folder):
    """`posts` holds the headers and body of each postCAP, and `settings` those of a channel for it."""
    posts = []

    def answer(request, body):
        if request.headers["SOAPAction"].endswith('/getRequest"'):
            return 200, _soap("<getResponseTypeDef><parameterName>ACK</parameterName></getResponseTypeDef>")
        posts.append((request.headers, body))
        return verdict(*TAKEN)

    files = {"key_file": folder / "key.pem", "certificate_file": folder / "certificate.pem"}
    for file, content in zip(files.values(), ipaws_keys(), strict=True):
        file.write_bytes(content)
    with _serving(answer, posts=posts) as server:
        login = {"cog_id": COG_ID, "user": "sheriff", "senders": "sheriff@example.org"}
        server.settings = {"url": server.url} | login | {key: str(file) for key, file in files.items()}
        yield server
