"""Each kind's counterpart, as the shared contract drives it.

The kind `osmo-cbc` brings `osmo_cbc.py`, with a context manager `gateway(folder)` that starts a counterpart
on loopback and yields a `Gateway`. It is entered for each test, with an empty folder. A kind whose recipients
see no text, or see it otherwise, yields a subclass. `kannel.py` is the shortest example.

`LACKS`, in that module, says why the kind cannot meet one of the `FAULTS`, or has no "secret".
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from uuid import uuid4

from tests.channels.sending import broadcast, message
from tests.support import alerts
from tests.support.mail import HANG_UP, SILENCE
from tests.support.world import IN_GALLE
from tocsin.channels import kinds
from tocsin.channels.base import Medium
from tocsin.directory.models import BARE, Address, Category, Recipient

SECRET = "swordfish"
FAULTS = ("silence", "hang_up", "throttling", "refusal")


@dataclass(kw_only=True)
class Gateway:
    settings: dict  # Those of a channel that works. Each secret that can be chosen holds SECRET.
    taken: Callable[[], list[str]]  # What has arrived, as text: one item for each message.
    # Settings, or an "address", with which nothing is there: a closed port, or a bad folder.
    down: dict
    down_cause: str = "connection refused"
    # Under "silence", "hang_up", "throttling" and "refusal", a call that makes the next message meet that.
    faults: dict[str, Callable[[], object]] = field(default_factory=dict)
    # Why the protocol has no such thing, under "exercise" or "cancel".
    cannot: dict[str, str] = field(default_factory=dict)
    address: str = ""  # Empty for the medium cap.
    secret_key: str = ""  # A setting that may be "env:NAME".
    secrets: tuple[str, ...] = ()  # Besides SECRET and the address, what no log or error may show.
    own_loggers: tuple[str, ...] = ()  # Those of the counterpart itself, which may show anything.
    is_probed: bool = True  # False if there is nothing to ask without sending.

    @cached_property
    def recipient_id(self):
        return uuid4().hex

    def message(self, number=42, **changes):
        """One that the channel carries. Different numbers make different messages."""
        fields = {"id": f"hub1-{number}", "broadcast": None if self.address else broadcast(number=number)}
        return message(changes.pop("address", self.address), **fields | changes)

    def move_in(self, world, medium):
        """Prepares a hub, whose map is that of `World`, with a recipient who takes part in exercises."""
        if medium is not Medium.CAP:
            category, _ = Category.objects.get_or_create(code="drilled", exercises=True)
            person = Recipient.objects.create(code=self.recipient_id, category=category, **IN_GALLE)
            stored = BARE if medium is Medium.URL else medium
            Address.objects.create(recipient=person, medium=stored, value=self.address)

    def alert(self, headline, **changes):
        """CAP that the channel carries in that hub. `changes` are status, msgType and references."""
        return alerts.alert(alerts.info(alerts.area(codes=["GALLE"]), headline=headline), **changes)

    def has_heard(self, words):
        """Whether a recipient has been told these words: a headline, or the mark of an exercise."""
        return any(words.casefold() in text.casefold() for text in self.taken())

    def is_called_off(self):
        """Whether a recipient can tell that the warning is cancelled."""
        return self.has_heard("cancel")

    def leaks(self, caplog, *more):
        logged = [r.getMessage() for r in caplog.records if not r.name.startswith(self.own_loggers)]
        shown = "".join([*logged, *more])
        private = [SECRET, *self.secrets, self.address.lstrip("+").partition("@")[0]]
        return [each for each in private if each and each in shown]


def scripted(script, *, throttling, refusal):
    """The faults of a server that acts out a list, as `web_server` and `real_smtp` do."""
    answers = {"silence": SILENCE, "hang_up": HANG_UP, "throttling": throttling, "refusal": refusal}
    return {name: lambda answer=answer: script.append(answer) for name, answer in answers.items()}


def bodies(web):
    return lambda: [request.body.decode() for request in web.requests if request.body]


def provided():
    return [kind for kind in kinds() if find_spec(_module(kind))]


def lacks(kind):
    return getattr(import_module(_module(kind)), "LACKS", {})


def having(feature):
    return [kind for kind in provided() if feature not in lacks(kind)]


def start(kind, folder):
    return import_module(_module(kind)).gateway(folder)


def _module(kind):
    return f"{__name__}.{kind.replace('-', '_')}"
