"""One alert over every kind of channel, while one more gateway hangs."""

import socket
from contextlib import ExitStack
from datetime import UTC, datetime

from tests.channels import gateways
from tests.channels.sending import eventually
from tests.profiles import united_states
from tests.support.sender import running_sender
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.channels import build, kinds
from tocsin.channels.base import Medium
from tocsin.delivery.models import Delivery, Status

WORDS = "Chlorine leak"
STUCK = "+94770000099"


def chlorine():
    """It names a county for the American kinds, and GALLE for the rest."""
    galle = cap.Area(description="Galle", geocodes=(cap.NamedValue("TEST", "GALLE"),))
    alert = united_states.alert(
        sent=datetime.now(UTC).replace(microsecond=0),
        headline=WORDS,
        description=f"{WORDS}.",
        areas=(united_states.area("027001"), galle),
        having={"CMAMtext": WORDS},
        spanish=None,
    )
    return cap.write(alert)


def add(world, number, kind, gateway):
    """Each kind that dials has a number of its own, to which its prefix routes it."""
    medium, own = build(kind, gateway.settings).medium, {}
    if medium in (Medium.SMS, Medium.VOICE):
        gateway.address = own["prefixes"] = f"+947700000{number:02}"
    gateway.move_in(world, medium)
    world.apply("channels", name=kind, kind=kind, **gateway.settings | own)


def test_every_kind_gets_one_alert_while_a_gateway_hangs(bare_world, tmp_path_factory):
    world = bare_world
    with ExitStack() as running:
        silent = running.enter_context(socket.create_server(("127.0.0.1", 0)))
        silent.settimeout(30)
        login = {"username": "hub", "password": "unused", "sender": "1919"}
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        world.apply("channels", name="hung", kind="kannel", url=url, prefixes=STUCK, timeout=600, **login)
        world.person(sms=STUCK, category="warden", **IN_GALLE)  # Responders are planned first.
        started = {k: running.enter_context(gateways.start(k, tmp_path_factory.mktemp(k))) for k in kinds()}
        for number, (kind, gateway) in enumerate(started.items()):
            add(world, number, kind, gateway)

        world.accept(chlorine())
        world.plan()
        waiting = Delivery.objects.filter(plan__alert__isnull=False, status__lte=Status.SKIPPED)
        with running_sender(), silent.accept()[0]:
            eventually(lambda: waiting.count() == 1, seconds=60)
            assert list(waiting.values_list("channel__name", "detail")) == [("hung", "")]
            unheard = [
                k for k, one in started.items() if not eventually(lambda one=one: one.has_heard(WORDS))
            ]
            assert unheard == []
