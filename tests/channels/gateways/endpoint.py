from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, bodies, scripted
from tests.channels.web_server import web_server
from tests.support.command import free_port

LACKS = {"secret": "Each recipient's address is its own credential."}


@contextmanager
def gateway(folder):
    with web_server() as web:
        yield Gateway(
            settings={"allow_networks": "127.0.0.1"},
            taken=bodies(web),
            down={"address": f"http://127.0.0.1:{free_port()}/{SECRET}"},
            faults=scripted(web.faults, throttling=(429, ""), refusal=(422, "")),
            address=f"{web.url}/{SECRET}",
            is_probed=False,
        )
