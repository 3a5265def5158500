from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, scripted
from tests.channels.sending import PHONE
from tests.channels.web_server import web_server
from tests.support.command import free_port

BARRED = (400, "Number(s) has/have been denied by white- and/or black-lists.")


@contextmanager
def gateway(folder):
    with web_server() as web:
        yield Gateway(
            settings={"url": web.url, "username": "hub", "password": SECRET, "sender": "1919"},
            taken=lambda: [request.query["text"] for request in web.requests if "to" in request.query],
            down={"url": f"http://127.0.0.1:{free_port()}"},
            faults=scripted(web.faults, throttling=(429, ""), refusal=BARRED),
            address=PHONE,
            secret_key="password",
        )
