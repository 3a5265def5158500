from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, bodies, scripted
from tests.channels.web_server import web_server
from tests.support.command import free_port


@contextmanager
def gateway(folder):
    with web_server() as web:
        yield Gateway(
            settings={"url": f"{web.url}/{SECRET}", "secret": SECRET},
            taken=bodies(web),
            down={"url": f"http://127.0.0.1:{free_port()}/{SECRET}"},
            faults=scripted(web.faults, throttling=(429, ""), refusal=(422, "")),
            secret_key="secret",
        )
