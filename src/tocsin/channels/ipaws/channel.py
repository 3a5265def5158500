"""Posts an alert to IPAWS-OPEN, and never again once any outlet has taken it."""

import asyncio
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

from pydantic import Field

from tocsin import cap
from tocsin.channels.base import Channel, Ears, Medium, Message, Receipt, Refused, Settings, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.fields import SecretUrl
from tocsin.channels.http import Client, reveal_url
from tocsin.channels.ipaws import replies, soap
from tocsin.errors import Problem
from tocsin.profiles import files, outlets

_PROFILE_CODE = "IPAWSv1.0"
_REPLY_BYTES = 256 * 1024
_CHECK_FIRST = "An earlier try may have gone out: look in IPAWS before sending it again."


class IpawsSettings(Settings):
    url: SecretUrl  # No default: one of FEMA's addresses is a laboratory, and another warns the public.
    cog_id: int = Field(gt=0)
    user: str = Field(pattern=r"^[ -~]+$")
    senders: str = Field(pattern=r"\S")
    key_file: Path
    certificate_file: Path
    fresh_minutes: float = Field(default=5, gt=0)
    resends: int = Field(default=1, ge=0)
    timeout: float = Field(default=30, gt=0)
    probe_seconds: float = Field(default=300, gt=0)  # Every authority in the country shares the service.


class Ipaws(Channel[IpawsSettings]):
    settings_type = IpawsSettings

    def __init__(self, settings: IpawsSettings) -> None:
        super().__init__(settings)
        self._client = Client("IPAWS-OPEN", settings, answer_bytes=_REPLY_BYTES)
        self._unanswered = Counter[str]()  # By message, the tries whose outcome is not known.
        self._ears: Ears | None = None

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        alert = broadcast.alert
        if alert.status is cap.Status.TEST:
            return ""
        if (alert.status, alert.scope) != (cap.Status.ACTUAL, cap.Scope.PUBLIC):
            return f"IPAWS is sent only Actual, Public alerts. This one is {alert.status} and {alert.scope}."
        if broadcast.earlier:
            return ""
        if alert.sender.casefold() not in self.settings.senders.casefold().split():
            return "Its sender is not among this channel's. Another authority posts its own alerts to IPAWS."
        return "" if _PROFILE_CODE in alert.codes else f"The alert lacks the code {_PROFILE_CODE}."

    @property
    def passes_on_cap(self) -> bool:
        return True

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            return [Shown("IPAWS", "The login is checked. No alert is posted.")]
        outcomes = outlets.outcomes(broadcast.profile, _as_posted(broadcast.alert)).values()
        return [Shown(outcome.label, _prospect(outcome)) for outcome in outcomes]

    async def send(self, message: Message) -> str | None:
        broadcast = self.carried(message)
        if broadcast.alert.status is cap.Status.TEST:
            await self.probe()
            return None
        alert = _as_posted(broadcast.alert)
        reply = await self._post(message.id, alert)
        wanted = [name for name, one in outlets.outcomes(broadcast.profile, alert).items() if one.triggers]
        shortfall = reply.shortfall(wanted)
        if reply.errors and not reply.carried:
            raise self._refusal(message.id, f"IPAWS-OPEN passed it to nobody. {shortfall}")
        self._unanswered.pop(message.id, None)
        verdict = f"Taken by {', '.join(reply.carried) or 'no public outlet'}. {shortfall}".strip()
        if shortfall and self._ears:
            # Raising would have it sent again, or keep its Cancel from the outlets that did take it.
            await self._ears.receipt(Receipt(False, verdict), message_id=message.id)
        return verdict

    async def listen(self, ears: Ears) -> None:
        self._ears = ears
        await asyncio.Event().wait()

    async def probe(self) -> None:
        replies.check_ack(*await self._call(soap.get_ack(self._login())))

    async def close(self) -> None:
        await self._client.close()

    async def _post(self, message_id: str, alert: cap.Alert) -> replies.Reply:
        if self._unanswered[message_id] > self.settings.resends:
            raise self._refusal(message_id, "IPAWS-OPEN gave no verdict.")
        # A new time would make it a new alert: one that could warn twice, and that no Cancel would name.
        if time.time() - alert.sent.timestamp() > self.settings.fresh_minutes * 60:
            cause = (
                f"IPAWS takes an alert only within {self.settings.fresh_minutes:g} minutes of its sending."
            )
            raise self._refusal(message_id, f"{cause} Issue an Update.")
        try:
            return replies.of_post(*await self._call(soap.post_cap(alert, self._login())))
        except cap.CapError as error:
            raise Refused(f"The alert cannot be written as CAP 1.2. {error.findings[0].message}") from None
        except TryAgain as failure:
            if failure.maybe_sent:
                self._unanswered[message_id] += 1
            raise

    def _refusal(self, message_id: str, cause: str) -> Refused:
        return Refused(f"{cause} {_CHECK_FIRST}" if self._unanswered.pop(message_id, 0) else cause)

    async def _call(self, request: soap.Request) -> tuple[int, bytes]:
        return await self._client.request(
            "POST", reveal_url(self.settings.url), request.body, request.headers
        )

    def _login(self) -> soap.Login:
        """Read each time, so that a renewed certificate needs no restart."""
        given = self.settings
        try:
            key, certificate = (
                files.content(f.expanduser()) for f in (given.key_file, given.certificate_file)
            )
            return soap.Login.checked(str(given.cog_id), given.user, key, certificate)
        except Problem as problem:
            raise TryAgain(f"IPAWS-OPEN cannot be called. {problem}") from None


def _as_posted(alert: cap.Alert) -> cap.Alert:
    """A correction must get through even if its author left the code out."""
    return alert if _PROFILE_CODE in alert.codes else replace(alert, codes=(*alert.codes, _PROFILE_CODE))


def _prospect(outcome: outlets.Outcome) -> str:
    if not outcome.is_asked_for:
        return "Not asked for."
    reasons = " ".join(finding.message for finding in outcome.obstacles)
    return f"Asked for, but it would not be set off. {reasons}" if reasons else "It would be set off."
