"""What those who had a public warning may learn of a Cancel that is not public: only that it is off."""

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert


def among(lineage: list[Alert]) -> list[Alert]:
    return [alert for alert in lineage if alert.scope == cap.Scope.PUBLIC]


def of_message(message: cap.Alert, lineage: list[Alert]) -> cap.Alert | None:
    """A public message is its own face.

    A closed Update has none. It may say that things are worse, so the public warning must run its course.
    """
    if message.scope is cap.Scope.PUBLIC:
        return message
    if message.msg_type is not cap.MsgType.CANCEL or not (public := among(lineage)):
        return None
    return cap.Alert(
        identifier=message.identifier,
        sender=message.sender,
        sent=message.sent,
        status=message.status,
        msg_type=message.msg_type,
        scope=cap.Scope.PUBLIC,
        references=tuple(alert.message.reference for alert in public),
    )


def of(alert: Alert) -> cap.Alert | None:
    if alert.scope == cap.Scope.PUBLIC:
        return alert.message
    return of_message(alert.message, corrections.lineage(alert.corrects.all()))
