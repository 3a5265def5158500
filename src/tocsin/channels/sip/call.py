"""The course of a call, as baresip tells it."""

import time

from tocsin.channels import calling
from tocsin.channels.base import Receipt, TryAddressAgain, TryAgain, Unanswered
from tocsin.channels.sip import endings, sounds
from tocsin.channels.sip.baresip import Baresip
from tocsin.channels.sip.settings import SipSettings

SPARE_SECONDS = 10
_CLOSED = r"(?:\S+ session closed:?|menu: ua_connect failed:) ?(?P<closed>.*)"
_DIALLING = rf"{_CLOSED}|call: SIP Progress: (?P<progress>\d+)|\S+ (?P<answered>Call established)"
_ENDED = r"\S+ (?:session closed|Call with \S+ terminated)|menu: audio error"
# In the audio stream (RFC 4733), or in an INFO request.
_KEY = rf"(?:received event|call: received DTMF): '(?P<key>{calling.KEY.pattern})'"
_REGISTERED = r"(?P<done>All 1 useragent registered)|reg: \S+ (?:Register: )?(?P<failed>.*)"
_OPTIONS = (
    r"(?P<done>----- OPTIONS)|(?:\S+ (?:OPTIONS|ua_options) failed|options reply error): (?P<failed>.*)"
)


async def register(baresip: Baresip, settings: SipSettings) -> None:
    """baresip begins it by itself."""
    if not (found := await baresip.until(_REGISTERED, settings.timeout)):
        raise _silent(settings)
    if not found["done"]:
        raise endings.of_line(found["failed"])


async def ask_options(baresip: Baresip, settings: SipSettings) -> None:
    """Many a line answers 404 or 405 to this, which shows all the same that it is there."""
    baresip.command(f"options {_uri(settings.sender, settings)}")
    if not (found := await baresip.until(_OPTIONS, settings.timeout)):
        raise _silent(settings)
    if not found["done"] and endings.status_in(found["failed"]) not in (404, 405, 480, 484, 501):
        raise endings.of_line(found["failed"])


async def dial(baresip: Baresip, number: str, settings: SipSettings, expires_at: float) -> None:
    """Returns once the call is answered."""
    # A network may open the audio while the phone still rings. The message must not be spent on that.
    silence = sounds.silence(settings.timeout + settings.ring_seconds + SPARE_SECONDS)
    (baresip.folder / "ringing.wav").write_bytes(silence)
    baresip.command(f"dial {_uri(settings.as_dialled(number), settings)}")
    if not (found := await baresip.until(_DIALLING, settings.timeout)):
        raise _silent(settings, maybe_sent=True)
    give_up_at = time.monotonic() + min(settings.ring_seconds, expires_at - time.time())
    has_rung = False
    while found and found["progress"]:
        has_rung |= found["progress"] != "100"
        found = await baresip.until(_DIALLING, give_up_at - time.monotonic())
    if not found and has_rung:
        raise Unanswered(calling.UNANSWERED.detail)
    if not found:
        raise TryAddressAgain("The SIP line took the call, but the phone never rang.")
    if not found["answered"]:
        raise endings.of_call(found["closed"], has_rung=has_rung)


async def tell(baresip: Baresip, programme: sounds.Programme) -> Receipt:
    """Until a key is pressed or the call ends. An early key may be a machine's tone, and is ignored."""
    _play(baresip, "message.wav", programme.wav)
    start = time.monotonic()
    while True:
        left = start + programme.seconds + SPARE_SECONDS - time.monotonic()
        found = await baresip.until(f"{_KEY}|{_ENDED}", left)
        is_heard = time.monotonic() - start >= programme.heard_once
        if not (found and found["key"]):
            return calling.NO_KEY if is_heard else calling.CUT_SHORT
        if is_heard:
            return calling.PRESSED


async def thank(baresip: Baresip, programme: sounds.Programme) -> None:
    _play(baresip, "thanks.wav", programme.thanks)
    await baresip.until(_ENDED, SPARE_SECONDS)


def _play(baresip: Baresip, name: str, wav: bytes) -> None:
    """baresip hangs up at the end of the file."""
    (baresip.folder / name).write_bytes(wav)
    baresip.command(f"ausrc aufile,{name}")


def _uri(user: str, settings: SipSettings) -> str:
    return f"sip:{user}@{settings.domain or settings.host}"


def _silent(settings: SipSettings, *, maybe_sent: bool = False) -> TryAgain:
    return TryAgain(f"The SIP line did not answer in {settings.timeout:g} s.", maybe_sent=maybe_sent)
