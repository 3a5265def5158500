"""Telling a peer what became of its alert. A reply is queued in the commit that decides the matter."""

import textwrap
import uuid

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import notices, peers
from tocsin.alerts.models import Alert, Reply, State, key_of
from tocsin.audit import log
from tocsin.directory.models import Agency, Hub

KINDS = (cap.MsgType.ACK, cap.MsgType.ERROR)
_ANSWERED_STATUSES = (cap.Status.ACTUAL, cap.Status.EXERCISE)
_LONGEST_NOTE = 1000


def tell_outcome(alert: Alert, detail: str = "") -> None:
    """Says nothing while the alert waits for approval or for its time."""
    if alert.composed or not (peer := peers.posting_as(alert.agency)):
        return
    errors = [finding for finding in alert.findings if finding["level"] == cap.Level.ERROR]
    causes = " ".join(dict.fromkeys(finding["message"] for finding in errors))
    if alert.released_at:
        misses = any(finding["path"] == "/alert/addresses" for finding in errors)
        if not misses:
            _send(peer, alert.message, cap.MsgType.ACK, causes)
        elif alert.state == State.RELEASED:
            _send(peer, alert.message, cap.MsgType.ERROR, f"It misses some of its addresses. {causes}")
    elif alert.state in (State.SUPERSEDED, State.CANCELLED):
        _send(peer, alert.message, cap.MsgType.ACK, f"It was {alert.state} before it went out.")
    elif cause := {
        State.HELD: f"It is held, and nobody has been warned. {detail or causes}",
        State.EXPIRED: "It expired before it could go out.",
        State.REJECTED: "An officer has rejected it.",
    }.get(State(alert.state)):
        _send(peer, alert.message, cap.MsgType.ERROR, cause)


def tell_repeat(seen: Alert, agency: Agency) -> None:
    if agency == seen.agency:
        tell_outcome(seen)
    elif peer := peers.posting_as(agency):
        _send(peer, seen.message, cap.MsgType.ACK, "It was here already.")


def tell_refusal(message: cap.Alert, agency: Agency, cause: str) -> None:
    if peer := peers.posting_as(agency):
        _send(peer, message, cap.MsgType.ERROR, f"It was refused. {cause}")


def _send(peer: peers.Peer, original: cap.Alert, kind: cap.MsgType, note: str) -> None:
    if original.msg_type in KINDS or original.status not in _ANSWERED_STATUSES:
        return
    key = key_of(original.reference)
    # One Ack is enough. An Error is said again, as the peer's officers may be trying again.
    said = Reply.objects.filter(original_key=key, notice__channel=peer.channel, kind=kind)
    if kind is cap.MsgType.ACK and said.exists():
        return
    hub = Hub.get()
    printable = "".join(c if c.isprintable() else " " for c in note)
    reply = cap.Alert(
        identifier=str(uuid.uuid4()),
        sender=hub.url,
        sent=timezone.now().astimezone(hub.zone).replace(microsecond=0),
        status=original.status,
        msg_type=kind,
        scope=cap.Scope.PRIVATE,
        addresses=(original.sender.replace('"', "") or peer.channel.name,),
        note=textwrap.shorten(printable, _LONGEST_NOTE, placeholder="..."),
        references=(original.reference,),
    )
    notice = notices.send([peer.channel.name], kind, reply.note, channel=peer.channel)
    Reply.objects.create(notice=notice, original_key=key, kind=kind, message=cap.to_json(reply))
    detail = f"{kind} of {original.identifier}. {reply.note}".strip()
    log.record("hub", "peer.answered", f"channel:{peer}", detail)
