from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Alert
from tocsin.delivery.models import Delivery, Status
from tocsin.directory.models import Area, Recipient


class Village(models.Model):
    code = models.TextField(unique=True)  # The `id` column of the villages file.
    name = models.TextField()
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="villages")
    # Those that may be asked to carry the word here.
    neighbours = models.ManyToManyField("self", symmetrical=False, related_name="+")

    def __str__(self) -> str:
        return self.name


class Contact(models.Model):
    """A responder answers for one village only, or one answer could hide another village's silence."""

    village = models.ForeignKey(Village, models.CASCADE, related_name="contacts")
    recipient = models.OneToOneField(Recipient, models.CASCADE, related_name="contact")
    is_alternate = models.BooleanField(default=False)

    class Meta:
        ordering = ["is_alternate", "pk"]


class Device(models.Model):
    """A siren or a receiver, by the name under which it reports. `delivery.Device` has its heartbeats."""

    village = models.ForeignKey(Village, models.CASCADE, related_name="devices")
    name = models.TextField(unique=True)

    class Meta:
        ordering = ["pk"]


class ResponsePlan(models.Model):
    """What a village has agreed to do about one hazard, in one language."""

    village = models.ForeignKey(Village, models.CASCADE, related_name="plans")
    hazard = models.TextField()  # The profile's code, else the event, folded; or * for any other hazard.
    language = models.TextField()
    text = models.TextField()

    class Meta:
        ordering = ["hazard", "language"]
        constraints = [
            models.UniqueConstraint(fields=["village", "hazard", "language"], name="one_plan_per_language")
        ]


class Standing(models.TextChoices):
    """The most pressing first."""

    MISUNDERSTOOD = "misunderstood", _("Misunderstood")
    FAILED = "failed", _("Failed")
    SILENT = "silent", _("Silent")
    DELIVERED = "delivered", _("Delivered")
    ACKNOWLEDGED = "acknowledged", _("Acknowledged")


class Means(models.TextChoices):
    PAGE = "page", _("Personal page")
    SMS = "sms", _("SMS reply")
    KEY = "key", _("Key press")
    DEVICE = "device", _("Device")
    NEIGHBOUR = "neighbour", _("Through a neighbour")
    CALL = "call", _("Officer's call")


class Step(models.IntegerChoices):
    """Of the chase, in order. Their names, in lower case, are the setup file's keys."""

    FIRST = 0, _("First message")
    AGAIN = 1, _("Sent again")
    CHANNEL = 2, _("Tried on another channel")
    ALTERNATE = 3, _("Alternate contact tried")
    NEIGHBOUR = 4, _("Neighbour asked")
    CALL = 5, _("Put on the call list")


class Roll(models.Model):
    """An alert's answers have been opened, as of this revision of it."""

    alert = models.OneToOneField(Alert, models.CASCADE, primary_key=True)
    revision = models.IntegerField()


class Answer(models.Model):
    """What came of one alert in one village, or with one responder who is in none. Each time is the first."""

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="answers")
    village = models.ForeignKey(Village, models.SET_NULL, null=True, related_name="answers")
    responder = models.ForeignKey(Recipient, models.SET_NULL, null=True, related_name="+")
    # These outlast the village. The key is the same from one alert to the next.
    key = models.TextField()
    name = models.TextField()
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)

    # What the alert says there. The gravest statement gives the hazard and the priority.
    hazard = models.TextField()
    priority = models.TextField(blank=True)  # Empty if the alert gives none.
    told = models.JSONField(default=list)  # Each is a `told.Told`, the gravest first.
    follows = models.ForeignKey("self", models.SET_NULL, null=True, related_name="sequels")
    is_news = models.BooleanField(default=True)  # If not, an Update changed nothing here: this is a copy.

    standing = models.TextField(choices=Standing, default=Standing.SILENT)
    sent_at = models.DateTimeField(null=True)
    delivered_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    means = models.TextField(choices=Means, blank=True)
    acknowledged_by = models.TextField(blank=True)
    understood_at = models.DateTimeField(null=True)  # They said what they had understood, rightly or not.
    understood_hazard = models.TextField(blank=True)
    understood_priority = models.TextField(blank=True)
    misunderstood_at = models.DateTimeField(null=True)
    put_right_at = models.DateTimeField(null=True)  # Empty again after another wrong answer.
    activated_at = models.DateTimeField(null=True)  # Their plan.
    needs_help = models.BooleanField(default=False)  # Both until an officer has dealt with it.
    wants_call = models.BooleanField(default=False)

    step = models.SmallIntegerField(choices=Step, default=Step.FIRST)  # The last that was taken.
    due_at = models.DateTimeField(null=True, db_index=True)  # Of the next.
    listed_at = models.DateTimeField(null=True)  # For an officer to call.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["alert", "key"], name="one_answer_per_village")]

    def __str__(self) -> str:
        return self.name

    @property
    def newest(self) -> "Answer":
        """Itself, or what took over from it with the last Update."""
        sequel = self.sequels.order_by("pk").last()
        return sequel.newest if sequel else self

    @property
    def is_misunderstood(self) -> bool:
        return self.misunderstood_at is not None and self.put_right_at is None


class Message(models.Model):
    """A delivery that was made for an answer's sake."""

    answer = models.ForeignKey(Answer, models.CASCADE, related_name="messages")
    delivery = models.ForeignKey(Delivery, models.DO_NOTHING, db_constraint=False, related_name="+")
    address = models.TextField(db_index=True)  # The ledger cannot be searched by address alone.
    reader = models.TextField()  # Their name.
    step = models.SmallIntegerField(choices=Step, default=Step.FIRST)
    status = models.SmallIntegerField(choices=Status, default=Status.QUEUED)  # As last seen in the ledger.
    batch = models.BigIntegerField(null=True)  # In which a reminder was queued.
    # Of a request to a neighbour: their village, and the number with which they confirm by SMS.
    carrier = models.TextField(blank=True)
    errand = models.IntegerField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["answer", "delivery"], name="one_link_per_delivery")]


class Event(models.Model):
    """A line of an answer's history."""

    class Kind(models.TextChoices):
        CHASED = "chased", _("Chased")
        PASSED_OVER = "passed_over", _("Step not possible")
        ACKNOWLEDGED = "acknowledged", _("Acknowledged")
        UNDERSTOOD = "understood", _("Understood")
        MISUNDERSTOOD = "misunderstood", _("Misunderstood")
        ACTIVATED = "activated", _("Plan activated")
        HELP = "help", _("Needs help")
        CALL_ME = "call_me", _("Asks for a call")
        WROTE = "wrote", _("Wrote back")
        DECLINED = "declined", _("Neighbour cannot go")
        CALLED = "called", _("Called")

    answer = models.ForeignKey(Answer, models.CASCADE, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    kind = models.TextField(choices=Kind)
    step = models.SmallIntegerField(choices=Step, null=True)
    who = models.TextField(blank=True)
    detail = models.TextField(blank=True)

    class Meta:
        ordering = ["at", "pk"]

    @property
    def what(self) -> str:
        return str(self.get_step_display() if self.kind == self.Kind.CHASED else self.get_kind_display())
