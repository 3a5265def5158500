from functools import cached_property

from django.db import models
from django.utils import timezone

from tocsin.alerts.models import Alert, Incident
from tocsin.directory.models import Agency
from tocsin.watch.reading.report import Report


class Source(models.Model):
    name = models.TextField(unique=True)
    kind = models.TextField()
    enabled = models.BooleanField(default=True)
    agency = models.ForeignKey(Agency, models.SET_NULL, null=True, related_name="+")
    sealed_settings = models.TextField()
    token_digest = models.CharField(max_length=64, unique=True, null=True)  # A sensor's.

    due_at = models.DateTimeField(null=True)
    owner = models.TextField(blank=True)
    lease_ends_at = models.DateTimeField(null=True)

    cursor = models.JSONField(default=dict)  # Where the last poll left off.
    first_read_at = models.DateTimeField(null=True)  # What was issued well before this is history.
    read_at = models.DateTimeField(null=True)
    changed_at = models.DateTimeField(default=timezone.now)  # Silence is counted from this.
    failures = models.IntegerField(default=0)  # In a row.
    remark = models.TextField(blank=True)  # The cause of the last failure.

    def __str__(self) -> str:
        return self.name

    @property
    def alarm_key(self) -> str:
        return f"source:{self.pk}"


class Item(models.Model):
    """One entry of a source, as last revised."""

    source = models.ForeignKey(Source, models.CASCADE, related_name="items")
    key = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)  # Of the entry as the source lists it.
    content = models.TextField()  # A `Report` as JSON.
    xml = models.BinaryField(default=b"")
    issued_at = models.DateTimeField()
    seen_at = models.DateTimeField(default=timezone.now)  # When this revision came.
    listed_at = models.DateTimeField(default=timezone.now)  # To within a day.

    is_old = models.BooleanField(default=False)
    is_pending = models.BooleanField(default=True)  # Stored, and not yet acted on.
    is_unfetched = models.BooleanField(default=False)  # Its link is to be tried again.
    is_faulty = models.BooleanField(default=False)
    verdict = models.TextField(blank=True)  # Why it opened no incident.
    refusal = models.TextField(blank=True)  # Why it was not relayed.
    sign_key = models.CharField(max_length=64, blank=True)
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="+")
    alert = models.ForeignKey(Alert, models.SET_NULL, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "key"], name="one_item_per_key")]
        indexes = [models.Index(fields=["source", "issued_at"], name="latest_items")]

    @cached_property
    def report(self) -> Report:
        return Report.model_validate_json(self.content)


class Name(models.Model):
    """Items that share a name are about the same thing."""

    item = models.ForeignKey(Item, models.CASCADE, related_name="names")
    digest = models.CharField(max_length=64, db_index=True)  # Of the source and the name.
    is_own = models.BooleanField()  # Otherwise it names what the item corrects.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["item", "digest"], name="one_name_per_item")]
