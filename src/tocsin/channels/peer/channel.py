"""POSTs to another hub's API, as any agency's system would."""

from tocsin.channels.base import Channel, Medium, Message, Refused, TryAgain, reveal
from tocsin.channels.http import Client, may_have_acted, reveal_url
from tocsin.channels.peer.settings import PeerSettings

# These judge the alert itself. A token or an address can still be mended.
_FINAL_STATUSES = frozenset({403, 409, 413, 422})


class Peer(Channel[PeerSettings]):
    settings_type = PeerSettings
    reads_broadcast = False

    def __init__(self, settings: PeerSettings) -> None:
        super().__init__(settings)
        self._client = Client("The other hub", settings)

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    async def send(self, message: Message) -> None:
        if not message.cap:
            raise Refused("There is no CAP alert that the other hub may have.")
        url = reveal_url(self.settings.url) / "api/v1/alerts"
        headers = {"Content-Type": "application/xml", **self._login()}
        status, _ = await self._client.request("POST", url, message.cap, headers)
        if status in _FINAL_STATUSES:
            raise Refused(f"The other hub answered {status}.")
        if not 200 <= status < 300:
            raise TryAgain(f"The other hub answered {status}.", maybe_sent=may_have_acted(status))

    async def probe(self) -> None:
        """Asks for a list that needs the token, so that one which was revoked is found out."""
        url = reveal_url(self.settings.url) / "api/v1/incidents"
        status, _ = await self._client.request("GET", url, headers=self._login())
        if not 200 <= status < 300:
            raise TryAgain(f"The other hub answered {status}.")

    async def close(self) -> None:
        await self._client.close()

    def _login(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {reveal(self.settings.token).strip()}"}
