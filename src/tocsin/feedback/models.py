from functools import cached_property

from django.db import models

from tocsin.alerts.models import Alert
from tocsin.directory.models import Area, Channel
from tocsin.feedback.schema import Summary


class Report(models.Model):
    """A partner's latest word on one alert, for its whole network or a part of it."""

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="partner_reports", db_index=False)
    channel = models.ForeignKey(Channel, models.PROTECT, related_name="+")
    key = models.TextField()  # Its part and its area.
    received_at = models.DateTimeField()
    body = models.TextField()  # A `Summary`, as JSON.
    towers = models.TextField()  # As JSON, and apart since pages never need them.

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["alert", "channel", "key"], name="one_report_per_part")
        ]

    @cached_property
    def said(self) -> Summary:
        return Summary.model_validate_json(self.body)


class Share(models.Model):
    """A report's figures in one area. Its shares add up to its totals; that with no area is the remainder."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="shares")
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="+")
    subscribers = models.BigIntegerField(default=0)
    delivered = models.BigIntegerField(default=0)
    failed = models.BigIntegerField(default=0)
    towers = models.BigIntegerField(default=0)
    audience = models.BigIntegerField(default=0)
    estimated = models.BooleanField(default=False)  # The SMS figures were shared out by the hub.
