from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts.models import Incident
from tocsin.directory.models import Agency, User


class Facts(models.Model):
    """What a source can say of an event."""

    event = models.TextField(blank=True)
    hazard = models.TextField(blank=True)  # The profile's code for the event, else the event, folded.
    observed_at = models.DateTimeField(null=True)
    arrives_at = models.DateTimeField(null=True)
    location = models.TextField(blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    places = models.JSONField(default=list)  # Areas' ids.
    magnitude = models.FloatField(null=True)
    severity = models.TextField(default=cap.Severity.UNKNOWN.value)
    text = models.TextField(blank=True)

    class Meta:
        abstract = True


class Sighting(Facts):
    """One revision of a `signs.Sign`."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="sightings")
    origin = models.TextField()
    key = models.CharField(max_length=64, db_index=True)  # A digest of the agency, origin and sign's key.
    is_latest = models.BooleanField(default=True)
    title = models.TextField()
    level = models.TextField(blank=True)  # In the source's own word.
    link = models.TextField(blank=True)
    parameters = models.JSONField(default=dict)
    message = models.TextField(blank=True)  # CAP as JSON.
    paged = models.BooleanField(default=False)
    heard_at = models.DateTimeField(default=timezone.now)

    @property
    def source(self) -> str:
        return f"{self.origin}\n{self.link}".strip()


class Answer(models.TextChoices):
    UNKNOWN = "unknown", _("Unknown")
    YES = "yes", _("Yes")
    NO = "no", _("No")


class Dossier(Facts):
    """What the desk holds to be so of an incident."""

    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True)
    is_practice = models.BooleanField(default=False)
    staff = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # Who took it up.
    source = models.TextField(blank=True)
    government_warned = models.TextField(choices=Answer, default=Answer.UNKNOWN)
    government_text = models.TextField(blank=True)
    others_warned = models.TextField(choices=Answer, default=Answer.UNKNOWN)
    other_governments = models.TextField(blank=True)
    verified_with = models.TextField(blank=True)
    verified_at = models.DateTimeField(null=True)
    asked_at = models.DateTimeField(null=True)  # The executive was contacted, and has yet to decide.
    corrected = models.JSONField(default=list)  # Fields that a person has set, which no source overwrites.
    chase_at = models.DateTimeField(null=True, db_index=True)  # When to tell others of an unanswered page.

    @property
    def is_unanswered(self) -> bool:
        return bool(self.chase_at) or not (self.staff_id or self._state.adding)


class Ruling(models.Model):
    """A decision of the executive."""

    class Kind(models.TextChoices):
        CLOSE = "close", _("Close the case")
        VIGILANT = "vigilant", _("Stay vigilant")
        ENQUIRE = "enquire", _("Find out more")
        ISSUE = "issue", _("Issue an alert")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="rulings")
    kind = models.TextField(choices=Kind)
    executive = models.TextField()  # Names, since an executive need not be a user.
    details = models.TextField(blank=True)
    asked_at = models.DateTimeField()
    decided_at = models.DateTimeField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # What is to be issued.
    message_type = models.TextField(blank=True)
    level = models.TextField(blank=True)
    places = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]


class Note(models.Model):
    """A row of an incident's timeline that no other record gives."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="notes")
    at = models.DateTimeField(default=timezone.now)
    what = models.TextField()
    who = models.TextField(blank=True)
    detail = models.TextField(blank=True)
    link = models.TextField(blank=True)
    tone = models.TextField(blank=True)


class SignedReport(models.Model):
    """An activation report as it was signed. It never changes: later activations get a new one."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="reports")
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signed_at = models.DateTimeField(default=timezone.now)
    content = models.TextField()  # A `report.Report` as JSON.
    digest = models.CharField(max_length=64)  # SHA-256 of the content. The audit log has it too.


class Routine(models.Model):
    """How an agency runs its desk."""

    agency = models.OneToOneField(Agency, models.CASCADE, primary_key=True)
    sweep_minutes = models.PositiveIntegerField(default=30)  # 0 for no reminders.
    checklist = models.JSONField(default=list)  # Empty for the usual one.
    review_days = models.PositiveIntegerField(default=90)
    reminded_at = models.DateTimeField(null=True)  # Of an overdue sweep.


class LogEntry(models.Model):
    """A line of the duty log."""

    class Kind(models.TextChoices):
        SWEEP = "sweep", _("Sweep")
        FAULT = "fault", _("Equipment fault")
        HANDOVER = "handover", _("Hand-over")
        CALL = "call", _("Hotline call")
        CALL_IN = "call_in", _("Staff called in")

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    kind = models.TextField(choices=Kind)
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    subject = models.TextField(blank=True)  # The equipment, the caller, or those called in.
    text = models.TextField(blank=True)
    checks = models.JSONField(default=list)  # Of a sweep: each item, and whether it was in order.
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="calls")
    # A fault was mended, or a hand-over was read.
    settled_at = models.DateTimeField(null=True)
    settled_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    outcome = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["agency", "kind", "at"], name="duty_log")]


class Book(models.TextChoices):
    STAFF = "staff", _("Staff and partners")
    SOURCES = "sources", _("Second sources")
    HOTLINES = "hotlines", _("Hotlines")


class Contact(models.Model):
    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    book = models.TextField(choices=Book)
    heading = models.TextField(blank=True)  # A post, or the kind of event that they can confirm.
    is_alternate = models.BooleanField(default=False)
    name = models.TextField()
    organisation = models.TextField(blank=True)
    phone = models.TextField()
    remark = models.TextField(blank=True)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.organisation)))


class Review(models.Model):
    """The last time that someone vouched for a whole list of contacts."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    book = models.TextField(choices=Book)
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "book"], name="one_review_per_book")]
