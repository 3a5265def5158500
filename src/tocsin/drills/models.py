import secrets
from datetime import datetime, timedelta
from functools import cached_property

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts.models import Alert, Incident
from tocsin.directory.models import Agency, Area, Hub, Recipient, User


class Kind(models.TextChoices):
    CLOSED = "closed", _("Closed exercise")
    VILLAGE = "village", _("Village-wide exercise")
    INTERNAL = "internal", _("Internal silent test")
    PARTNER = "partner", _("Silent test with partners")
    WEEKLY = "weekly", _("Required weekly test")
    MONTHLY = "monthly", _("Required monthly test")


EXERCISES = (Kind.CLOSED, Kind.VILLAGE)
ON_THE_AIR = (Kind.WEEKLY, Kind.MONTHLY)


class Start(models.TextChoices):
    DRAFT = "draft", _("The desk is given a draft to send")
    BULLETIN = "bulletin", _("The desk is given a bulletin, and writes the alert")
    UNATTENDED = "unattended", _("The hub submits the draft itself")


class Repeat(models.TextChoices):
    ONCE = "once", _("Once")
    WEEKLY = "weekly", _("Every week")
    MONTHLY = "monthly", _("Every month")
    QUARTERLY = "quarterly", _("Every three months")


class Stage(models.TextChoices):
    PLANNED = "planned", _("Planned")
    RUNNING = "running", _("Under way")
    SCORED = "scored", _("Summary owed")
    SIGNED = "signed", _("Summary signed")
    MISSED = "missed", _("Missed")
    CALLED_OFF = "called_off", _("Called off")


class Marks(models.Model):
    """What a drill is measured against."""

    pass_mark = models.FloatField(default=0.9)
    # The longest that each may take. Anything slower scores 0.
    hub_minutes = models.PositiveIntegerField(default=30)
    village_minutes = models.PositiveIntegerField(default=30)

    NAMES = ("pass_mark", "hub_minutes", "village_minutes")

    class Meta:
        abstract = True

    @property
    def marks(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in self.NAMES}


class Standard(Marks):
    """An agency's marks, which those below it follow until they have their own."""

    agency = models.OneToOneField(Agency, models.CASCADE, primary_key=True, related_name="+")

    @classmethod
    def of(cls, agency: Agency) -> "Standard":
        own = (cls.objects.filter(agency=each).first() for each in agency.chain())
        return next(filter(None, own), cls())


class Drill(Marks):
    """One run. One that repeats leaves a copy of itself for next time. Its marks are fixed as it begins."""

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    planner = models.ForeignKey(User, models.PROTECT, related_name="+")
    title = models.TextField()
    kind = models.TextField(choices=Kind)
    start = models.TextField(choices=Start, default=Start.DRAFT)
    repeat = models.TextField(choices=Repeat, default=Repeat.ONCE)
    scenario = models.TextField()  # CAP as JSON. Its times count from its own `sent`.
    is_replay = models.BooleanField(default=False)
    hazard_minutes = models.PositiveIntegerField(default=90)  # From first sign to impact.
    partners = models.JSONField(default=list)  # Addresses that are asked for an interoperability report.
    is_synthetic = models.BooleanField(default=False)  # Made up for the demo.

    is_announced = models.BooleanField(default=True)
    due_at = models.DateTimeField()
    window_hours = models.PositiveIntegerField(default=0)
    starts_at = models.DateTimeField()  # Drawn by lot within the window, and shown to nobody beforehand.
    announced_at = models.DateTimeField(null=True)

    stage = models.TextField(choices=Stage, default=Stage.PLANNED, db_index=True)
    remark = models.TextField(blank=True)  # Why it waits, was missed or could not be submitted.
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="+")
    alert = models.ForeignKey(Alert, models.SET_NULL, null=True, related_name="+")
    begun_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)  # While it is under way, when it will end.
    troubles = models.JSONField(default=list)  # What the record shows to have gone wrong.

    reminded_at = models.DateTimeField(null=True)
    signed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    signed_at = models.DateTimeField(null=True)
    recommendations = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.title

    @cached_property
    def message(self) -> cap.Alert:
        return cap.from_json(self.scenario)

    @property
    def console_path(self) -> str:
        return f"/console/drills/{self.pk}/"

    @property
    def url(self) -> str:
        return Hub.get().url + self.console_path

    @property
    def subject(self) -> str:
        """How the audit log names it."""
        return f"drill:{self.pk}"

    @property
    def mark(self) -> str:
        """What begins every notice about it."""
        return "EXERCISE" if self.kind in EXERCISES else "TEST"

    @property
    def summary_due_at(self) -> datetime | None:
        return self.ended_at and self.ended_at + timedelta(weeks=1)

    @property
    def is_overdue(self) -> bool:
        return self.stage == Stage.SCORED and timezone.now() > (self.summary_due_at or timezone.now())


class Score(models.Model):
    class Of(models.TextChoices):
        HUB = "hub", _("Hub")
        OFFICER = "officer", _("Officer")
        VILLAGE = "village", _("Village")
        DEVICE = "device", _("Device type")

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="scores")
    of = models.TextField(choices=Of)
    key = models.TextField()  # The same from one drill to the next.
    name = models.TextField()
    seconds = models.FloatField(null=True)  # Empty if they never finished.
    benchmark_seconds = models.FloatField(default=0)
    reliability = models.FloatField(null=True)  # Empty for a device type that no village was sent to.
    effectiveness = models.FloatField()
    lacks = models.JSONField(default=list)  # The elements that kept it from 1.
    passed = models.BooleanField()
    # Of a village.
    is_misunderstood = models.BooleanField(default=False)
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="+")
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drill", "of", "key"], name="one_score_per_subject")]


class Carriage(models.Model):
    """What one channel did with a drill's alert."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="carriages")
    channel = models.TextField()
    device = models.TextField()
    messages = models.IntegerField()
    gone_out = models.IntegerField()
    effectiveness = models.FloatField()  # The mean of those that went out.
    lacks = models.JSONField(default=list)  # Both of the poorest that went out.
    sample = models.TextField(blank=True)


def _new_token() -> str:
    return secrets.token_hex(10)


class Report(models.Model):
    """What people say of a drill. It is made when it is asked for, and its token is the key to it."""

    class Kind(models.TextChoices):
        HEAD_END = "head_end", _("Head-end report")
        RECEPTION = "reception", _("Reception report")
        INTEROPERABILITY = "interoperability", _("Interoperability report")

    class Outcome(models.TextChoices):
        WELL = "well", _("It worked")
        FAULTY = "faulty", _("It worked, with faults")
        FAILED = "failed", _("It did not work")

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="reports")
    kind = models.TextField(choices=Kind)
    token = models.TextField(unique=True, default=_new_token)
    name = models.TextField()  # Of the village, the partner or the coordinator.
    recipient = models.ForeignKey(Recipient, models.SET_NULL, null=True, related_name="+")
    is_sent = models.BooleanField(default=False)  # The link was. If not, the coordinator passes it on.

    filed_at = models.DateTimeField(null=True)
    outcome = models.TextField(choices=Outcome, blank=True)
    received_at = models.DateTimeField(null=True)
    device = models.TextField(blank=True)
    heard = models.TextField(blank=True)  # What the message said, in their words.
    problems = models.TextField(blank=True)
    observations = models.TextField(blank=True)

    class Meta:
        ordering = ["name", "pk"]

    @property
    def path(self) -> str:
        return f"/d/{self.token}"

    @property
    def url(self) -> str:
        return Hub.get().url + self.path
