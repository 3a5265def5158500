from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Alert
from tocsin.directory.models import Recipient, User


class Trainee(models.Model):
    """Since when a user has been expected to practise. Nobody owes a month that began before it."""

    user = models.OneToOneField(User, models.PROTECT, primary_key=True, related_name="+")
    since = models.DateTimeField(default=timezone.now)


class Practice(models.Model):
    """One visit to the practice space, and what was done there."""

    user = models.ForeignKey(User, models.PROTECT, related_name="practices")
    began_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True)
    adds_approval = models.BooleanField(default=False)  # Although the agency releases without one.
    seat = models.PositiveSmallIntegerField(default=0)  # 0 is the author's. Then come the approvers'.
    busy_until = models.DateTimeField(null=True)  # A request is changing it.

    written = models.BooleanField(default=False)
    approved = models.BooleanField(default=False)
    corrected = models.BooleanField(default=False)
    released_at = models.DateTimeField(null=True)  # Of its first alert. This is what counts for the month.
    took = models.DurationField(null=True)  # From beginning that alert to releasing it.

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["user"], condition=models.Q(ended_at=None), name="one_open_practice"
            )
        ]


class Scratch(models.Model):
    """All that an open practice has written, as one text that no other part of the hub can read as alerts."""

    practice = models.OneToOneField(Practice, models.CASCADE, primary_key=True)
    rows = models.TextField(default="[]")


class Certificate(models.Model):
    class Kind(models.TextChoices):
        INITIAL = "initial", _("Initial training")
        REFRESHER = "refresher", _("Refresher")

    user = models.ForeignKey(User, models.PROTECT, related_name="certificates")
    kind = models.TextField(choices=Kind)
    course = models.TextField(blank=True)
    passed_on = models.DateField()
    valid_until = models.DateField()  # The last day, and so the day by which a refresher is due.
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")


class ResponderCertificate(models.Model):
    """A responder's latest."""

    recipient = models.OneToOneField(Recipient, models.CASCADE, primary_key=True, related_name="certificate")
    course = models.TextField(blank=True)
    passed_on = models.DateField()
    valid_until = models.DateField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")


class Rules(models.Model):
    """A version of the rules of behaviour. It never changes."""

    version = models.PositiveIntegerField(primary_key=True)
    text = models.TextField()
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=timezone.now)


class Signature(models.Model):
    rules = models.ForeignKey(Rules, models.PROTECT, related_name="signatures")
    user = models.ForeignKey(User, models.PROTECT, related_name="signatures")
    name = models.TextField()  # As they typed it.
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["rules", "user"], name="one_signature_a_version")]


class Misuse(models.Model):
    """An entry of the misuse log. Its account never changes."""

    class Kind(models.TextChoices):
        ACCIDENT = "accident", _("An alert sent by accident")
        MISUSE = "misuse", _("Use against the rules")
        SECURITY = "security", _("A password, code or device at risk")

    user = models.ForeignKey(User, models.PROTECT, related_name="misuses")  # Whose account it concerns.
    kind = models.TextField(choices=Kind)
    account = models.TextField()
    alert = models.ForeignKey(Alert, models.PROTECT, null=True, related_name="+")
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField(default=timezone.now)


class Sanction(models.Model):
    """What was decided about a user. The measure that is in force now is on the user, for `access`."""

    class Kind(models.TextChoices):
        NONE = "none", _("No action")
        RETRAINING = "retraining", _("Retraining")
        PROBATION = "probation", _("Retraining with probation")
        SUSPENSION = "suspension", _("Suspension")
        REVOCATION = "revocation", _("Revocation")
        REINSTATEMENT = "reinstatement", _("Reinstatement")

    user = models.ForeignKey(User, models.PROTECT, related_name="sanctions")
    misuse = models.ForeignKey(Misuse, models.PROTECT, null=True, related_name="sanctions")
    kind = models.TextField(choices=Kind)
    reason = models.TextField()
    ends_at = models.DateTimeField(null=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)


class Reminder(models.Model):
    """That a user has been told something, so that they are told once."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_reminder_each")]
