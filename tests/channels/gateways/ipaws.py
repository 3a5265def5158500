from contextlib import contextmanager

from tests.channels.american import American
from tests.channels.gateways import SECRET, scripted
from tests.support.area_centres import ipaws_keys, ipaws_open, verdict
from tests.support.command import free_port


@contextmanager
def gateway(folder):
    with ipaws_open(folder) as service:
        yield American(
            settings=service.settings | {"url": f"{service.url}/{SECRET}"},
            taken=lambda: [body.decode() for _, body in service.posts],
            down={"url": f"http://127.0.0.1:{free_port()}/{SECRET}"},
            faults=scripted(service.faults, throttling=(429, ""), refusal=verdict(("IPAWS", 303, "Y"))),
            cannot={"exercise": "IPAWS is sent only Actual alerts."},
            secret_key="url",
            secrets=(ipaws_keys()[0].decode().splitlines()[5],),
        )
