"""Other hubs. Each is a channel to send by, and an agency as which it posts here."""

from dataclasses import dataclass

from tocsin.alerts import authority
from tocsin.channels.peer.settings import PeerSettings
from tocsin.directory import channels
from tocsin.directory.models import Agency, Channel, fold

KIND = "peer"
# In an envelope, marks those of a Private alert's addresses that the receiving hub is to serve.
ADDRESS_SCHEME = "urn:tocsin:address"


@dataclass(frozen=True)
class Peer:
    channel: Channel
    agency_code: str  # Folded, as are the addresses.
    addresses: frozenset[str]

    def __str__(self) -> str:
        return self.channel.name

    def posts_as(self, agency: Agency | None) -> bool:
        return agency is not None and fold(agency.code) == self.agency_code

    def is_open_to(self, agency: Agency | None) -> bool:
        """Whether the agency's alerts may go there. Nothing goes back to where it came from."""
        permitted = agency is None or authority.permits(agency.channels, self.channel.name)
        return self.channel.enabled and permitted and not self.posts_as(agency)

    def answers_for(self, entry: str) -> str | None:
        """The address as that hub knows it. `north:police` is `police` at the peer `north`."""
        name, _, rest = entry.partition(":")
        address = rest if fold(name) == fold(self.channel.name) and rest else entry
        return address if fold(address) in self.addresses else None


def every() -> list[Peer]:
    found = []
    for row in Channel.objects.filter(kind=KIND).order_by("pk"):
        if stored := channels.readable_settings(row):
            settings = PeerSettings.model_validate(stored)
            addresses = frozenset(filter(None, map(fold, settings.answers_for.split(","))))
            found.append(Peer(row, fold(settings.agency), addresses))
    return found


def posting_as(agency: Agency | None) -> Peer | None:
    return next((peer for peer in every() if peer.posts_as(agency)), None)
