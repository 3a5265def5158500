"""What a peer is sent: a signed alert or reply, in an envelope."""

from collections.abc import Iterable
from dataclasses import replace
from urllib.parse import urlsplit

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections, lifecycle, peers, public_face, scope
from tocsin.alerts.models import Alert, Content, Reply
from tocsin.cap import edxl
from tocsin.delivery.models import Batch
from tocsin.directory.models import Hub


def for_peer(batch: Batch) -> bytes | None:
    """Empty if the peer may no longer have it. None if the batch is not the exchange's business."""
    if batch.channel.kind != peers.KIND:
        return None
    if alert := batch.plan.alert:
        peer = next((each for each in peers.every() if each.channel == batch.channel), None)
        return _alert(alert, peer) if peer else b""
    if reply := Reply.objects.filter(notice=batch.plan.notice).first():
        message = cap.from_json(reply.message)
        return _wrap(lifecycle.signed(message), message.identifier)
    return None


def signed_form(alert: Alert) -> bytes:
    """As it was frozen at release. A silent test is never released, and is signed now."""
    frozen = Content.objects.values_list("signed", flat=True).get(alert=alert)
    return bytes(frozen) or lifecycle.signed(alert.message)


def _alert(alert: Alert, peer: peers.Peer) -> bytes:
    is_open = alert.scope == cap.Scope.PUBLIC
    addresses = [] if is_open else scope.abroad(alert.message).get(peer, [])
    if is_open or addresses:
        return _wrap(signed_form(alert), str(alert.pk), addresses)
    return _bare_correction(alert, peer)


def _bare_correction(alert: Alert, peer: peers.Peer) -> bytes:
    """A peer that had an alert, but is outside the scope of its correction, learns only that it has ended."""
    lineage = corrections.lineage(alert.corrects.all())
    had = {earlier: there for earlier in lineage if (there := scope.abroad(earlier.message).get(peer))}
    if not had:
        face = public_face.of_message(alert.message, lineage)
        return _wrap(lifecycle.signed(face), str(alert.pk)) if face else b""
    message = replace(
        alert.message,
        scope=cap.Scope.PRIVATE,
        addresses=tuple(dict.fromkeys(address for there in had.values() for address in there)),
        references=tuple(earlier.message.reference for earlier in had),
        source="",
        restriction="",
        codes=(),
        note="",
        incidents=(),
        infos=(),
    )
    return _wrap(lifecycle.signed(message), str(alert.pk), message.addresses)


def _wrap(xml: bytes, distribution_id: str, addresses: Iterable[str] = ()) -> bytes:
    return edxl.wrap(
        xml,
        distribution_id=distribution_id,
        sender_id=f"tocsin@{urlsplit(Hub.get().url).hostname}",
        sent=timezone.now(),
        addresses=[(peers.ADDRESS_SCHEME, address) for address in addresses],
    )
