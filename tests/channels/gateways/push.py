from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, scripted
from tests.channels.web_server import web_server
from tests.support import push
from tests.support.command import free_port


@contextmanager
def gateway(folder):
    with web_server() as web:
        browser, key = push.Browser(web, SECRET), push.b64(b"\x07" * 32)
        yield Gateway(
            settings=push.SETTINGS | {"private_key": key},
            taken=browser.decrypted,
            down={"address": browser.address.replace(web.url, f"http://127.0.0.1:{free_port()}")},
            faults=scripted(web.faults, throttling=(429, ""), refusal=(400, "")),
            address=browser.address,
            secret_key="private_key",
            secrets=(key, browser.subscription["keys"]["auth"]),
            is_probed=False,
        )
