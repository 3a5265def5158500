import hashlib
import uuid
from functools import cached_property
from typing import Any

from django.db import models
from django.utils import timezone

from tocsin import cap
from tocsin.directory.models import Agency


class State(models.TextChoices):
    DRAFT = "draft"
    IN_REVIEW = "in_review"
    HELD = "held"
    SCHEDULED = "scheduled"
    RELEASED = "released"
    SUPERSEDED = "superseded"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"
    LOGGED = "logged"


def key_of(reference: cap.Reference) -> str:
    """One value for a sender, an identifier and an instant, in whatever zone that was written."""
    sender, identifier, sent = reference
    return hashlib.sha256(f"{sender}\n{identifier}\n{sent.timestamp():.0f}".encode()).hexdigest()


class AlertQuerySet(models.QuerySet["Alert"]):
    def published(self) -> "AlertQuerySet":
        """What anyone may see: real, public alerts that were released, whether or not they have ended."""
        return self.filter(status=cap.Status.ACTUAL, scope=cap.Scope.PUBLIC, released_at__isnull=False)

    def live(self) -> "AlertQuerySet":
        return self.filter(state=State.RELEASED, expires_at__gt=timezone.now())


class Alert(models.Model):
    """One CAP message and what became of it. Only `lifecycle.move` changes its state."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    key = models.CharField(max_length=64, unique=True)
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="alerts")
    state = models.TextField(choices=State, default=State.DRAFT, db_index=True)
    findings = models.JSONField(default=list)

    # Copied from the CAP, for queries and lists.
    sender = models.TextField()
    identifier = models.TextField(db_index=True)
    status = models.TextField()
    msg_type = models.TextField()
    scope = models.TextField()
    headline = models.TextField(blank=True)

    priority = models.IntegerField(default=0)
    received_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(default=timezone.now)
    release_at = models.DateTimeField(null=True)
    released_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField()

    writers = models.JSONField(default=list)  # Whoever wrote or edited it, and so may not approve it.
    approvers = models.JSONField(default=list)
    corrects = models.ManyToManyField("self", symmetrical=False, related_name="corrections")
    # Goes up when more people must hear of a released alert, which has it planned again.
    revision = models.IntegerField(default=1)

    objects = AlertQuerySet.as_manager()

    def __str__(self) -> str:
        return self.headline or self.identifier

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        self.__dict__.pop("message", None)
        super().refresh_from_db(*args, **kwargs)

    @cached_property
    def message(self) -> cap.Alert:
        return cap.from_json(Content.objects.values_list("message", flat=True).get(alert=self))

    @property
    def is_public(self) -> bool:
        return self.status == cap.Status.ACTUAL and self.scope == cap.Scope.PUBLIC

    @property
    def page_path(self) -> str:
        return f"/alerts/{self.pk.hex}"

    @property
    def cap_path(self) -> str:
        return f"{self.page_path}.xml"


class Content(models.Model):
    """An alert's bulk, kept apart so that lists never read it."""

    alert = models.OneToOneField(Alert, models.CASCADE, primary_key=True)
    received = models.BinaryField()  # Byte for byte.
    received_digest = models.CharField(max_length=64)  # Of its meaning: layout and signatures do not count.
    message = models.TextField()  # As JSON, after repairs and edits.
    signed = models.BinaryField(default=b"")  # The XML that goes out, frozen at release.


class Withdrawal(models.Model):
    """A reference made by a correction that has taken effect. What it names may not have arrived yet."""

    correction = models.ForeignKey(Alert, models.CASCADE, related_name="withdrawals")
    key = models.CharField(max_length=64, db_index=True)


class Notice(models.Model):
    """A message to officers, as opposed to a warning."""

    alert = models.ForeignKey(Alert, models.CASCADE, null=True, related_name="notices")
    subject = models.TextField()
    text = models.TextField()
    addresses = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(db_index=True)
