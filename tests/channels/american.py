"""A county's alerts as the hub would hand them to a channel."""

from dataclasses import replace
from datetime import UTC, datetime

from tests.channels.gateways import Gateway
from tests.channels.sending import broadcast, message
from tests.profiles import united_states
from tests.support.alerts import Cap
from tocsin import cap


def county(*earlier, number=1, **changes):
    """A message, sent now, that corrects the earlier ones if there are any."""
    changes.setdefault("sent", datetime.now(UTC).replace(microsecond=0))
    if earlier:
        references = tuple(one.broadcast.alert.reference for one in earlier)
        changes = {"msg_type": cap.MsgType.UPDATE, "references": references} | changes
    xml = cap.write(united_states.alert(**changes))
    given = broadcast(xml, profile="us", earlier=[one.broadcast for one in earlier])
    return message("", id=f"hub1-{number + len(earlier)}", cap=xml, broadcast=given)


def expiring(sent, at):
    return replace(sent, broadcast=replace(sent.broadcast, expires_at=at))


class American(Gateway):
    def message(self, number=42, **_):
        return county(number=number, description="Gas.", instruction="Stay in.")

    def move_in(self, world, medium):
        united_states.move_in(world)

    def alert(self, headline, status="Actual", msgType="Alert", references="", **_):  # noqa: N803
        sent = datetime.now(UTC).replace(microsecond=0)
        fields = {"status": cap.Status(status), "msg_type": cap.MsgType(msgType), "sent": sent}
        if references:
            sender, identifier, when = references.split(",")
            fields["references"] = (cap.Reference(sender, identifier, datetime.fromisoformat(when)),)
        written = united_states.alert(headline=headline, description=f"{headline}.", **fields)
        xml = Cap(cap.write(written))
        xml.reference = f"{written.sender},{written.identifier},{sent.isoformat()}"
        return xml
