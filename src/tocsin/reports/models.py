from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Alert, Incident
from tocsin.directory.models import Agency, Area, User


class Headcount(models.Model):
    """People, each counted once."""

    population = models.BigIntegerField(null=True)  # On the warned ground. None if the alert is not public.
    addressed = models.BigIntegerField(default=0)  # The hub's own recipients.
    sent = models.BigIntegerField(default=0)  # Those of them with a message that went out and did not fail.
    failed = models.BigIntegerField(default=0)  # Those of them whom every message failed to reach.
    confirmed = models.BigIntegerField(default=0)  # Those of them with a receipt or an answer.
    by_operators = models.BigIntegerField(default=0)
    audience = models.BigIntegerField(default=0)
    reached = models.BigIntegerField(default=0)
    population_is_estimate = models.BooleanField(default=False)

    class Meta:
        abstract = True


class Summary(Headcount):
    """All that reports know of one released alert. It outlives the alert's deliveries."""

    class Kind(models.TextChoices):
        WARNING = "warning", _("Warning")
        UPDATE = "update", _("Update")
        CANCEL = "cancel", _("Cancellation")

    alert = models.OneToOneField(Alert, models.SET_NULL, null=True)
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="+")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+", db_index=False)
    first = models.ForeignKey("self", models.SET_NULL, null=True, related_name="sequels")  # What it corrects.
    kind = models.TextField(choices=Kind)
    is_real = models.BooleanField()
    is_public = models.BooleanField()
    is_synthetic = models.BooleanField(default=False)  # Made up for a demo.
    headline = models.TextField()
    hazard = models.TextField()  # As the desk names it.
    severity = models.TextField()
    released_at = models.DateTimeField(db_index=True)
    day = models.CharField(max_length=10)  # As 2030-12-31 in the hub's zone. It begins with its month.
    writers = models.ManyToManyField(User, related_name="+")
    approvers = models.ManyToManyField(User, related_name="+")

    # The middle of its ground, and what was known when its incident began.
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    across_km = models.FloatField(null=True)
    sign_lat = models.FloatField(null=True)
    sign_lon = models.FloatField(null=True)
    sign_magnitude = models.FloatField(null=True)

    approve_seconds = models.FloatField(null=True)
    send_seconds = models.FloatField(null=True)
    acknowledge_seconds = models.FloatField(null=True)

    ledger = models.JSONField(default=list)  # Each is a channel, a status and a count, as last counted.
    counted_at = models.DateTimeField(null=True)
    due_at = models.DateTimeField(null=True, db_index=True)  # None once the ledger is no longer needed.

    class Meta:
        indexes = [
            models.Index(fields=["day"], name="summaries_by_day"),
            models.Index(fields=["hazard", "released_at", "agency"], name="summaries_by_hazard"),
            models.Index(fields=["day"], condition=models.Q(is_synthetic=True), name="synthetic_summaries"),
        ]

    def __str__(self) -> str:
        return self.headline


class Reach(Headcount):
    """One alert in one area, with all the areas below it."""

    summary = models.ForeignKey(Summary, models.CASCADE, related_name="reaches", db_index=False)
    area = models.ForeignKey(Area, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["summary", "area"], name="one_reach_per_area")]


class Carriage(models.Model):
    """One alert on one channel, in messages."""

    summary = models.ForeignKey(Summary, models.CASCADE, related_name="carriages")
    channel = models.TextField()
    messages = models.BigIntegerField()
    delivered = models.BigIntegerField()
    failed = models.BigIntegerField()
    send_seconds = models.FloatField(null=True)

    class Meta:
        indexes = [models.Index(fields=["channel", "summary"], name="carriages_by_channel")]


class Outcome(models.Model):
    """What came of the hazard that a warning and its corrections were about."""

    class Verdict(models.TextChoices):
        OCCURRED = "occurred", _("It occurred")
        ABSENT = "absent", _("It did not occur")
        MISTAKE = "mistake", _("The warning was sent in error")

    summary = models.OneToOneField(Summary, models.CASCADE, primary_key=True)
    verdict = models.TextField(choices=Verdict)
    areas = models.ManyToManyField(Area, related_name="+")
    magnitude = models.FloatField(null=True)  # In the unit of `hazards.measure`.
    affected = models.BigIntegerField(null=True)
    injured = models.BigIntegerField(null=True)
    deaths = models.BigIntegerField(null=True)
    remark = models.TextField(blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)


class Enrolment(models.Model):
    """How many recipients in an area, or below it, have addresses on just these media."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="+")
    media = models.JSONField()
    people = models.BigIntegerField()


class Cluster(models.Model):
    """More local alerts and field reports in one place and time than its baseline explains."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")  # Whose desk was told.
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="+")
    hazard = models.TextField(blank=True)  # Empty for several kinds.
    place = models.TextField()
    lat = models.FloatField()
    lon = models.FloatField()
    radius_km = models.FloatField()
    hours = models.FloatField()
    count = models.IntegerField()
    expected = models.FloatField()
    chance = models.FloatField()
    members = models.JSONField()  # The keys of all the events that it has ever held.
    keepers = models.JSONField(default=list)  # The agencies of those that are not public.
    found_at = models.DateTimeField(default=timezone.now)
    seen_at = models.DateTimeField(default=timezone.now, db_index=True)
