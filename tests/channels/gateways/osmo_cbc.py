from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, scripted
from tests.support.area_centres import osmo_cbc, text_of
from tests.support.command import free_port


@contextmanager
def gateway(folder):
    with osmo_cbc() as centre:
        yield Gateway(
            settings={"url": f"{centre.url}/{SECRET}", "covers": "6.5,80.5 20"},
            taken=lambda: [text_of(order) for order in centre.taken],
            down={"url": f"http://127.0.0.1:{free_port()}/{SECRET}"},
            faults=scripted(centre.faults, throttling=(429, ""), refusal=(400, SECRET)),
            secret_key="url",
        )
