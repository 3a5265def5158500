"""What was posted: an alert, bare or in an EDXL-DE envelope, and either may be encrypted."""

from dataclasses import replace
from typing import NamedTuple

from tocsin import cap
from tocsin.alerts import checks, decryption, peers
from tocsin.cap import edxl
from tocsin.directory.models import Hub


class Arrival(NamedTuple):
    xml: bytes  # The alert alone, which is what a signature covers.
    reading: cap.Reading
    message: cap.Alert  # As it concerns this hub.


def unpack(body: bytes, *, may_decrypt: bool = True) -> Arrival:
    body = decryption.opened(body) if may_decrypt else body
    envelope, profile = edxl.envelope_of(body), Hub.get().profile
    xml = envelope.alert_xml if envelope else body
    reading = profile.read(xml)
    message = reading.alert
    if envelope and envelope.understates(message.status):
        # Stored, it would make the real alert pass for a repeat if that came later.
        why = f"The envelope says {envelope.status} but its alert says {message.status}. Make them agree."
        raise cap.CapError([cap.Finding(cap.Level.ERROR, "edxl-status", "/alert/status", why)])
    message, findings = checks.on_arrival(_narrowed(message, envelope) if envelope else message)
    return Arrival(xml, replace(reading, findings=(*reading.findings, *findings)), message)


def _narrowed(message: cap.Alert, envelope: edxl.Envelope) -> cap.Alert:
    """A Private alert's other addresses are names on other hubs, which might mean someone else here.

    An envelope is not signed, so it can only choose among the addresses that the alert has.
    """
    ours = [value for scheme, value in envelope.addresses if scheme == peers.ADDRESS_SCHEME]
    if message.scope is not cap.Scope.PRIVATE or not ours:
        return message
    listed = {*message.addresses, *(entry.partition(":")[2] for entry in message.addresses)}
    return replace(message, addresses=tuple(address for address in ours if address and address in listed))
