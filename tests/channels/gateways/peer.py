from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, bodies, scripted
from tests.channels.web_server import web_server
from tests.support.command import free_port


class OtherHub(Gateway):
    def move_in(self, world, medium):
        world.agency("north")

    def has_heard(self, words):
        """It gets an exercise unchanged, and marks it for its own recipients."""
        mark, _, headline = words.rpartition(": ")
        return super().has_heard(headline) and (not mark or super().has_heard("<status>Exercise</status>"))


@contextmanager
def gateway(folder):
    with web_server() as web:
        yield OtherHub(
            settings={"url": web.url, "token": SECRET, "agency": "north"},
            taken=bodies(web),
            down={"url": f"http://127.0.0.1:{free_port()}"},
            faults=scripted(web.faults, throttling=(429, ""), refusal=(403, "")),
            secret_key="token",
        )
