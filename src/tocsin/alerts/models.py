import hashlib
import uuid
from datetime import timedelta
from functools import cached_property
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.directory.models import Agency, Channel, User


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    HELD = "held", _("Held")
    SCHEDULED = "scheduled", _("Scheduled")
    RELEASED = "released", _("Released")
    SUPERSEDED = "superseded", _("Superseded")
    CANCELLED = "cancelled", _("Cancelled")
    EXPIRED = "expired", _("Expired")
    REJECTED = "rejected", _("Rejected")
    LOGGED = "logged", _("Logged")


def key_of(reference: cap.Reference) -> str:
    """One value for a sender, an identifier and an instant, in whatever zone that was written."""
    sender, identifier, sent = reference
    return hashlib.sha256(f"{sender}\n{identifier}\n{sent.timestamp():.0f}".encode()).hexdigest()


# A pasted alert that has not gone out is only an officer's copy. The real one may still come.
PASTED_COPY = models.Q(
    verbatim=True,
    composed=False,
    state__in=[State.DRAFT, State.IN_REVIEW, State.HELD, State.SCHEDULED, State.REJECTED],
)

_PUBLIC = models.Q(status=cap.Status.ACTUAL.value, scope=cap.Scope.PUBLIC.value)


class AlertQuerySet(models.QuerySet["Alert"]):
    def published(self) -> "AlertQuerySet":
        """What anyone may see: real, public alerts that were released, whether or not they have ended."""
        return self.filter(_PUBLIC, released_at__isnull=False)

    def live(self) -> "AlertQuerySet":
        return self.filter(state=State.RELEASED, expires_at__gt=timezone.now())


class Incident(models.Model):
    """What several alerts are about. CAP's `incidents` lists its code."""

    code = models.TextField(unique=True)
    title = models.TextField()
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="incidents")  # The first to name it.
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)  # Its code is retired from then on.
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="merged")

    class Meta:
        indexes = [models.Index(fields=["agency", "closed_at"], name="open_incidents")]

    def __str__(self) -> str:
        return self.title

    @property
    def state(self) -> str:
        return "closed" if self.closed_at else "open"

    @property
    def console_path(self) -> str:
        return f"/console/incidents/{self.pk}/"


class Shift(models.Model):
    """A time for which someone is on duty or on call for their agency."""

    class Post(models.TextChoices):
        MONITOR = "monitor", _("Monitor on duty")
        COORDINATOR = "coordinator", _("Coordinator on call")
        EXECUTIVE = "executive", _("Executive on call")

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="shifts")
    user = models.ForeignKey(User, models.PROTECT, related_name="shifts")
    post = models.TextField(choices=Post)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(db_index=True)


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
    severity = models.TextField(blank=True)

    priority = models.IntegerField(default=0)
    received_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(default=timezone.now)
    release_at = models.DateTimeField(null=True)
    released_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField()

    composed = models.BooleanField(default=False)  # Written in the console, and so stamped at release.
    verbatim = models.BooleanField(default=False)  # Relayed word for word: its texts cannot be edited.
    version = models.IntegerField(default=1)  # Goes up with each edit, so that nobody acts on an old one.
    writers = models.ManyToManyField(User, related_name="written")  # They may not approve it.
    not_before = models.DateTimeField(null=True)  # An officer's choice of when to release it.

    # The agency that its ground made the approver, under a level with `by_area`. It may read and edit it.
    local_authority = models.ForeignKey(Agency, models.PROTECT, null=True, related_name="+")

    # While it is in review: since when this level has been asked, how often, and when to ask next.
    asked_at = models.DateTimeField(null=True)
    times_asked = models.IntegerField(default=0)
    ask_again_at = models.DateTimeField(null=True)

    incidents = models.ManyToManyField(Incident, related_name="alerts")
    # The agencies here that it names as a Private alert, once it is released. Their users may read it.
    addressees = models.ManyToManyField(Agency, related_name="+")
    corrects = models.ManyToManyField("self", symmetrical=False, related_name="corrections")
    # Goes up when more people must hear of a released alert, which has it planned again.
    revision = models.IntegerField(default=1)

    objects = AlertQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["released_at", "id"], condition=_PUBLIC, name="public_by_release"),
            models.Index(fields=["changed_at"], condition=_PUBLIC, name="public_by_change"),
            models.Index(fields=["released_at"], name="alerts_by_release"),
            models.Index(fields=["-received_at", "id"], name="alerts_newest_first"),
        ]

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
    def console_path(self) -> str:
        return f"/console/alerts/{self.pk}/"

    @property
    def page_path(self) -> str:
        return f"/alerts/{self.pk.hex}"

    @property
    def cap_path(self) -> str:
        return f"{self.page_path}.xml"


class Content(models.Model):
    """An alert's bulk, kept apart so that lists never read it."""

    alert = models.OneToOneField(Alert, models.CASCADE, primary_key=True)
    received = models.BinaryField(default=b"")  # Byte for byte.
    received_digest = models.CharField(max_length=64)  # Of its meaning: layout and signatures do not count.
    message = models.TextField()  # As JSON, after repairs and edits.
    signed = models.BinaryField(default=b"")  # The XML that goes out, frozen at release.


class Decision(models.Model):
    """An approver's answer."""

    class Kind(models.TextChoices):
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        REJECTED = "rejected", _("Rejected")
        DEFERRED = "deferred", _("Deferred")

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="decisions")
    kind = models.TextField(choices=Kind)
    user = models.ForeignKey(User, models.PROTECT, related_name="decisions")
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # If by telephone.
    reason = models.TextField(blank=True)
    void = models.BooleanField(default=False)  # The alert went back to being a draft afterwards.
    asked_at = models.DateTimeField(null=True)
    at = models.DateTimeField(default=timezone.now)

    @property
    def response_time(self) -> timedelta | None:
        return self.at - self.asked_at if self.asked_at else None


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
    channel = models.ForeignKey(Channel, models.CASCADE, null=True)  # Set for a test of it, or a reply.
    avoiding = models.ForeignKey(Channel, models.SET_NULL, null=True, related_name="+")  # It is dead.
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(db_index=True)


class Alarm(models.Model):
    """A fault of the hub itself."""

    key = models.TextField()
    title = models.TextField()
    detail = models.TextField(blank=True)
    raised_at = models.DateTimeField(default=timezone.now)
    cleared_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=models.Q(cleared_at=None), name="one_standing_alarm"
            )
        ]


class Reply(models.Model):
    """An Ack or Error for a peer. Its notice takes it through the ledger."""

    notice = models.OneToOneField(Notice, models.CASCADE)
    original_key = models.CharField(max_length=64, db_index=True)  # A refused alert is not stored.
    kind = models.TextField()
    message = models.TextField()  # CAP as JSON.


class Preset(models.Model):
    """A prepared alert, for an agency and those below it. Its times count from its own `sent`."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="presets")
    name = models.TextField()
    message = models.TextField()  # CAP as JSON.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_preset_per_name")]

    def __str__(self) -> str:
        return self.name


class SavedArea(models.Model):
    """Places and shapes that are used again, by an agency and those below it."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="saved_areas")
    name = models.TextField()
    areas = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_saved_area_per_name")]

    def __str__(self) -> str:
        return self.name


class Attachment(models.Model):
    """An image or a recording that an alert links to as a resource. It never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="attachments")
    mime_type = models.TextField()
    content = models.BinaryField()
    words = models.CharField(max_length=64, blank=True)  # A digest of what a recording reads.


class Clip(models.Model):
    """An MP3 that the hub makes, from a text or from a recording. Once made, it never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    key = models.CharField(max_length=64, unique=True)  # A digest of all that the sound depends on.
    alert = models.ForeignKey(Alert, models.CASCADE, null=True, related_name="clips")
    language = models.TextField()
    text = models.TextField(blank=True)
    marked = models.BooleanField(default=False)  # "Exercise" is said before the recording.
    listed = models.BooleanField(default=False)  # A signed alert links to it.
    digest = models.CharField(max_length=40, blank=True, db_index=True)  # SHA-1; empty until it is made.
    created_at = models.DateTimeField(default=timezone.now)
    failed_at = models.DateTimeField(null=True)
    cause = models.TextField(blank=True)
    recording = models.BinaryField(default=b"")
    audio = models.BinaryField(default=b"")
