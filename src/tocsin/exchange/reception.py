"""Taking in what another system posts. A peer is told of a refusal, and its replies go into the ledger."""

from collections.abc import Iterator
from contextlib import suppress

from django.db import transaction

from tocsin import cap
from tocsin.alerts import arrival, authority, intake, notices, peers, refusals, replies
from tocsin.alerts.models import Alert
from tocsin.audit import log
from tocsin.delivery import ledger
from tocsin.delivery.models import Delivery, Status
from tocsin.directory.models import Agency

NOT_PASSED_ON = "Another hub has not passed an alert on"


def receive(body: bytes, agency: Agency, *, actor: str, is_attended: bool = False) -> intake.Submission:
    """As `intake.submit`. `is_attended` means that a person will read a refusal."""
    peer = peers.posting_as(agency)
    try:
        submission = intake.submit(body, agency, actor=actor)
    except (authority.Forbidden, intake.Conflict, cap.CapError) as refusal:
        if peer:
            # What cannot be read cannot be referred to, so its only answer is the refusal itself.
            with suppress(cap.CapError), transaction.atomic():
                replies.tell_refusal(arrival.unpack(body).message, agency, str(refusal))
        elif not is_attended:
            refusals.report(agency, refusal, actor=actor)
        raise
    # Also for a repeat: the hub may have died between storing the reply and acting on it.
    if peer and submission.alert.msg_type in replies.KINDS and submission.alert.agency == agency:
        _take_reply(submission.alert.message, peer, actor)
    return submission


@transaction.atomic
def _take_reply(reply: cap.Alert, peer: peers.Peer, actor: str) -> None:
    is_ack, note = reply.msg_type is cap.MsgType.ACK, " ".join(reply.note.split())
    status = Status.DELIVERED if is_ack else Status.FAILED
    detail = f"{reply.msg_type}: {note}" if note else str(reply.msg_type)
    for alert, delivery in _answered(reply, peer):
        if delivery.status > status or (delivery.status, delivery.detail) == (status, detail):
            continue
        ledger.hand_over([delivery.pk])  # The reply may come before the sender has recorded the send.
        ledger.advance([delivery.pk], status)
        Delivery.objects.filter(pk=delivery.pk, status=status).update(detail=detail)
        log.record(actor, "peer.replied", f"channel:{peer}", f"Of {alert.pk}. {detail}")
        if not is_ack:
            notices.tell_officers(alert, NOT_PASSED_ON, f"{peer}: {note}")


def _answered(reply: cap.Alert, peer: peers.Peer) -> Iterator[tuple[Alert, Delivery]]:
    """A peer speaks only of what was sent to it."""
    to_peer = Delivery.objects.filter(channel=peer.channel, address=peer.channel.name)
    for reference in reply.references:
        if isinstance(reference, cap.Reference):
            # A reference cannot hold a space, so it may have only the last word of a sender's name.
            named = Alert.objects.filter(identifier=reference.identifier, sender__endswith=reference.sender)
            for alert in named.filter(status=reply.status):
                if alert.message.sent == reference.sent:
                    yield from ((alert, delivery) for delivery in to_peer.filter(plan__alert=alert))
