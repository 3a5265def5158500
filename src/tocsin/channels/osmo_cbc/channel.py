"""Hands encoded pages to osmo-cbc's REST interface, which holds one message under each identifier."""

import asyncio
import json
import time
from collections.abc import Collection

from tocsin import cap
from tocsin.channels import cell_texts
from tocsin.channels.base import Channel, Medium, Message, Refused, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.cell_texts import CellText
from tocsin.channels.http import Client, may_have_acted, reveal_url
from tocsin.channels.osmo_cbc import choosing
from tocsin.channels.osmo_cbc.settings import OsmoCbcSettings, coverage
from tocsin.errors import Problem
from tocsin.formats.cell_broadcast import Serial
from tocsin.profiles import cell_broadcast as tables

_PEER = "The cell broadcast centre"
_MESSAGES = "api/ecbe/v1/message"
# GSM counts the period in these, and LTE in seconds. Counting by the longer, neither outlasts the alert.
_PERIOD_SECONDS = 1.883
_MOST_BROADCASTS = 65535
_TEST_BROADCASTS = 3
_NO_ROOM = "The warning is stopped. Its end is not broadcast, since that would displace another warning."


class OsmoCbc(Channel[OsmoCbcSettings]):
    settings_type = OsmoCbcSettings

    def __init__(self, settings: OsmoCbcSettings) -> None:
        super().__init__(settings)
        self._client = Client(_PEER, settings)
        self._network = choosing.Network(coverage(settings.covers), settings.margin_km)
        self._turn = asyncio.Lock()

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        try:
            tables.load(broadcast.profile.folders)
        except Problem as problem:
            return str(problem)
        return "" if broadcast.earlier else choosing.why_not(broadcast, self._network)

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if self._is_only_checked(broadcast):
            return [Shown("Cell broadcast", "The link is checked. Nothing is broadcast.")]
        texts = self._texts(broadcast)
        shown = [Shown(_label(text), text.text, text.language) for text in texts]
        carried = {language for text in texts for language in text.languages}
        if not texts:
            return [Shown("Cell broadcast", "The earlier message is stopped, and nothing takes its place.")]
        if left_out := [language for language in broadcast.words if language not in carried]:
            shown.append(Shown("Languages that do not fit", ", ".join(left_out)))
        return shown

    async def send(self, message: Message) -> str | None:
        broadcast = self.carried(message)
        if self._is_only_checked(broadcast):
            await self.probe()
            return None
        try:
            async with asyncio.timeout(self.settings.timeout), self._turn:
                return await self._replace(message, broadcast)
        except TimeoutError:
            cause = f"{_PEER} did not answer in {self.settings.timeout:g} s."
            raise TryAgain(cause, maybe_sent=True) from None

    async def probe(self) -> None:
        """It has no GET, so 404 is the answer of one that is well."""
        status, _ = await self._client.request("GET", reveal_url(self.settings.url) / _MESSAGES)
        if not (200 <= status < 300 or status in (404, 405)):
            raise TryAgain(f"{_PEER} answered {status}.")

    async def close(self) -> None:
        await self._client.close()

    def _is_only_checked(self, broadcast: Broadcast) -> bool:
        """Some owners have turned tests on, so one goes on the air only where the operator has asked."""
        return broadcast.alert.status is cap.Status.TEST and not self.settings.test_partner

    def _texts(self, broadcast: Broadcast, held: Collection[int] = ()) -> list[CellText]:
        """`held` are the identifiers of other warnings, which a Cancel or an all-clear must not displace."""
        profile, alert = broadcast.profile, broadcast.alert
        chosen = choosing.classes(broadcast, self._network)[-1]
        if chosen and choosing.is_ending(broadcast):
            chosen = choosing.for_ending(broadcast, chosen, held)
        if not chosen or alert.scope is not cap.Scope.PUBLIC:
            return []
        return cell_texts.compose(profile, alert, broadcast.words, chosen.identifiers, broadcast.page_url)

    def _others(self, message: Message, broadcast: Broadcast) -> dict[int, tuple[CellText, Broadcast]]:
        """The latest other warning under each identifier. osmo-cbc cannot be asked what it holds."""
        ours = {one.number for one in (*broadcast.earlier, broadcast)}
        others = (one for one in message.in_force() if one.number not in ours and not choosing.is_ending(one))
        return {text.identifier: (text, one) for one in others for text in self._texts(one)}

    async def _replace(self, message: Message, broadcast: Broadcast) -> str | None:
        """The new words go first: a failure half-way must not leave the network silent."""
        is_correction = broadcast.earlier or choosing.is_ending(broadcast)
        others = await asyncio.to_thread(self._others, message, broadcast) if is_correction else {}
        texts, has_posted = self._texts(broadcast, others), False
        corrected = choosing.corrected(broadcast, self._network)
        try:
            for text in texts:
                await self._post(text, broadcast)
                has_posted = True
            for identifier in sorted(corrected - {text.identifier for text in texts}):
                # Under its old serial number, so a phone that has shown it does not sound again.
                await (self._post(*others[identifier]) if identifier in others else self._delete(identifier))
        except (TryAgain, Refused) as failure:
            if not has_posted:
                raise
            raise TryAgain(str(failure), maybe_sent=True) from None
        return _NO_ROOM if not texts and self._texts(broadcast) else None

    async def _post(self, text: CellText, broadcast: Broadcast) -> None:
        url, headers = reveal_url(self.settings.url) / _MESSAGES, {"Content-Type": "application/json"}
        body = json.dumps(self._order(text, broadcast)).encode()
        status, _ = await self._client.request("POST", url, body, headers)
        if status == 409:
            await self._delete(text.identifier)
            status, _ = await self._client.request("POST", url, body, headers)
        if status == 400:
            raise Refused(f"{_PEER} answered 400.")
        if not 200 <= status < 300:
            raise TryAgain(f"{_PEER} answered {status}.", maybe_sent=may_have_acted(status))

    async def _delete(self, identifier: int) -> None:
        url = reveal_url(self.settings.url) / _MESSAGES / str(identifier)
        status, _ = await self._client.request("DELETE", url)
        if not (200 <= status < 300 or status == 404):
            raise TryAgain(f"{_PEER} answered {status} when asked to stop message {identifier}.")

    def _order(self, text: CellText, broadcast: Broadcast) -> dict[str, object]:
        serial, content, status = Serial.nth(broadcast.number), text.content, broadcast.alert.status
        repeats = int((broadcast.expires_at - time.time()) / (self.settings.repetition * _PERIOD_SECONDS))
        most = _TEST_BROADCASTS if status is cap.Status.TEST else _MOST_BROADCASTS
        numbered = {"geo_scope": "plmn_wide", "msg_code": serial.code, "update_nr": serial.update}
        encoded = {"dcs": content.coding, "pages": [page.hex() for page in content.pages]}
        return {
            "cbe_name": "tocsin",
            "category": "high_priority" if status is cap.Status.ACTUAL else "normal",
            "repetition_period": self.settings.repetition,
            "num_of_bcast": min(max(repeats, 1), most),  # 0 would mean for ever.
            "scope": {"scope_plmn": {}},
            "smscb_message": {
                "message_id": text.identifier,
                "serial_nr": {"serial_nr_decoded": numbered},
                "payload": {"payload_encoded": encoded},
            },
        }


def _label(text: CellText) -> str:
    content, cut = text.content, ", cut to fit" if text.is_cut else ""
    pages = "1 page" if len(content.pages) == 1 else f"{len(content.pages)} pages"
    return f"Cell broadcast {text.identifier}: {pages} of {content.encoding}{cut}"
