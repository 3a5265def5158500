"""The links by which an alert names the files that the hub holds."""

import re

from tocsin import cap
from tocsin.alerts.models import Alert, Attachment
from tocsin.directory.models import Hub

_LINK = re.compile(r"/attachments/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$")


def link(attachment: Attachment) -> str:
    return f"{Hub.get().url}/attachments/{attachment.pk}"


def named_by(uri: str) -> Attachment | None:
    found = _LINK.search(uri)
    return Attachment.objects.filter(pk=found[1]).first() if found else None


def linked_by(alert: Alert, resource: cap.Resource) -> Attachment | None:
    """If it is the alert's own, or one that anybody with the link could fetch."""
    found = named_by(resource.uri)
    return found if found and (found.alert_id == alert.pk or is_out(found)) else None


def is_out(attachment: Attachment) -> bool:
    """Whether its link has been sent. A file that was taken off the draft never was."""
    alert = attachment.alert
    return alert.released_at is not None and any(
        resource.uri.endswith(str(attachment.pk))
        for info in alert.message.infos
        for resource in info.resources
    )
