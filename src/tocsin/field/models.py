from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Incident
from tocsin.delivery.models import Delivery
from tocsin.directory.models import Agency, Area, Recipient
from tocsin.villages.models import Village


class Link(models.Model):
    """A responder's standing link. A withdrawn one keeps its row, so that the hub makes no other unasked."""

    recipient = models.OneToOneField(Recipient, models.CASCADE, related_name="field_link")
    token = models.TextField(unique=True, null=True)
    changed_at = models.DateTimeField(default=timezone.now)


class Report(models.Model):
    """A responder's own words, whatever came of them."""

    class Means(models.TextChoices):
        PAGE = "page", _("Page")
        SMS = "sms", _("SMS")

    class Outcome(models.TextChoices):
        SIGN = "sign", _("Reported")  # It opened or joined an incident. Count only these as events.
        SEQUEL = "sequel", _("Added to their last report")
        OVER_LIMIT = "over_limit", _("Over the limit")
        REPLY = "reply", _("Reply to a warning")

    at = models.DateTimeField(default=timezone.now, db_index=True)
    recipient = models.ForeignKey(Recipient, models.SET_NULL, null=True, related_name="field_reports")
    village = models.ForeignKey(Village, models.SET_NULL, null=True, related_name="field_reports")
    agency = models.ForeignKey(Agency, models.SET_NULL, null=True, related_name="+")
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="field_reports")
    # These outlast the responder and the village.
    sender = models.TextField()
    place = models.TextField(blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="+")

    means = models.TextField(choices=Means)
    hazard = models.TextField(blank=True)  # The profile's code, if one was named.
    text = models.TextField(blank=True)
    is_urgent = models.BooleanField(default=False)
    outcome = models.TextField(choices=Outcome)


class Routine(models.Model):
    """The one row that says when check-ins come round."""

    next_at = models.DateTimeField(null=True)  # Empty while none is scheduled.
    every_days = models.PositiveSmallIntegerField(default=7)
    answer_hours = models.PositiveSmallIntegerField(default=24)

    @classmethod
    def get(cls) -> "Routine":
        return cls.objects.filter(pk=1).first() or cls(pk=1)


class CheckIn(models.Model):
    begun_at = models.DateTimeField(default=timezone.now)
    begun_by = models.TextField(blank=True)  # Empty for a scheduled one.
    ends_at = models.DateTimeField()
    is_open = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["is_open"], condition=models.Q(is_open=True), name="one_open_check_in"
            )
        ]

    @property
    def console_path(self) -> str:
        return f"/console/check-ins/{self.pk}/"


class Verdict(models.TextChoices):
    """The most pressing first."""

    UNREACHABLE = "unreachable", _("Unreachable")
    PARTLY = "partly", _("Partly reachable")
    WAITING = "waiting", _("Waiting")
    UNCHECKED = "unchecked", _("Not checked")
    READY = "ready", _("Ready")


class Result(models.Model):
    """What one check-in found of a village, or of a responder or a device that is in none."""

    check_in = models.ForeignKey(CheckIn, models.CASCADE, related_name="results")
    village = models.ForeignKey(Village, models.SET_NULL, null=True, related_name="check_in_results")
    key = models.TextField(db_index=True)  # As in `villages.Answer`, or device:NAME.
    name = models.TextField()
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="+")
    verdict = models.TextField(choices=Verdict, default=Verdict.WAITING)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["check_in", "key"], name="one_result_per_village")]


class Reach(models.TextChoices):
    DUE = "due", _("Not yet asked")
    BY_HAND = "by_hand", _("To be rung")
    EXCUSED = "excused", _("Not asked")
    SILENT = "silent", _("Silent")
    FAILED = "failed", _("Failed")
    DELIVERED = "delivered", _("Delivered, no answer")
    HEARD = "heard", _("Heard from")


class Probe(models.Model):
    """One address of a contact, or one device."""

    DEVICE = "device"

    result = models.ForeignKey(Result, models.CASCADE, related_name="probes")
    recipient = models.ForeignKey(Recipient, models.CASCADE, null=True, related_name="+")
    medium = models.TextField(blank=True)  # Or DEVICE. Empty where there is nothing to try.
    address = models.TextField(blank=True)  # Or the device's name.
    delivery = models.ForeignKey(
        Delivery, models.DO_NOTHING, null=True, db_constraint=False, related_name="+"
    )
    reach = models.TextField(choices=Reach, default=Reach.DUE)
    detail = models.TextField(blank=True)
    asked_at = models.DateTimeField(null=True)
    heard_at = models.DateTimeField(null=True)  # Of a silent device, its last heartbeat.

    class Meta:
        ordering = ["pk"]
