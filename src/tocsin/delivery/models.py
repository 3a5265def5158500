from django.db import models
from django.utils import timezone

from tocsin.alerts.models import Alert, Notice
from tocsin.directory.models import Channel, Recipient


class Status(models.IntegerChoices):
    """What is known of a message. Later knowledge has a higher number, and a status only ever rises."""

    QUEUED = 0, "queued"
    SKIPPED = 1, "skipped"
    SENT = 2, "sent"
    FAILED = 3, "failed"
    DELIVERED = 4, "delivered"
    ACKNOWLEDGED = 5, "acknowledged"


GONE_OUT = (Status.SENT, Status.DELIVERED, Status.ACKNOWLEDGED)


class Leased(models.Model):
    """Work that one worker holds for a short time. If it dies, the lease lapses and another takes over."""

    owner = models.TextField(blank=True)
    lease_ends_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class Plan(Leased):
    """The delivery of one alert or one notice."""

    alert = models.OneToOneField(Alert, models.CASCADE, null=True)
    notice = models.OneToOneField(Notice, models.CASCADE, null=True)
    priority = models.IntegerField()
    planned_revision = models.IntegerField(default=0, db_index=True)  # 0 until all of it is in the ledger.
    findings = models.JSONField(default=list)


class Variant(models.Model):
    """A stored `tailoring.wording.Wording`."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="variants")
    language = models.TextField()
    subject = models.TextField()
    text = models.TextField()
    headline = models.TextField()
    area = models.TextField()
    fingerprint = models.TextField()
    personal_link = models.BooleanField()
    in_scope = models.BooleanField()
    priority = models.IntegerField()
    expires_at = models.DateTimeField()
    # For a recipient's own system: their share of the alert, signed, and whether it goes in an envelope.
    document = models.BinaryField(db_default=b"")
    enveloped = models.BooleanField(db_default=False)


class Delivery(models.Model):
    """One message to one address. There are millions, so it has one index and is written by plain SQL."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="deliveries", db_index=False)
    address = models.TextField()
    medium = models.TextField()
    channel = models.ForeignKey(Channel, models.DO_NOTHING, db_index=False, db_constraint=False)
    variant = models.ForeignKey(Variant, models.DO_NOTHING, db_index=False, db_constraint=False)
    recipient = models.ForeignKey(
        Recipient, models.DO_NOTHING, null=True, db_index=False, db_constraint=False
    )
    status = models.SmallIntegerField(choices=Status, db_default=Status.QUEUED)
    # The gateway has it or may have it, so a correction must follow.
    handed_over = models.BooleanField(db_default=False)
    detail = models.TextField(db_default="")
    changed_at = models.DateTimeField(null=True)
    reminder = models.SmallIntegerField(db_default=0)  # Counts from 1 the messages that chase an answer.

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["plan", "address", "medium", "reminder"], name="one_message_per_address"
            )
        ]


class ArchivePage(models.Model):
    """Some of a plan's old deliveries, as `archive` packs them."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="+")
    lowest_id = models.BigIntegerField()
    highest_id = models.BigIntegerField()
    first_address = models.TextField()
    last_address = models.TextField()
    counts = models.JSONField()  # Each is a channel, a variant, a status and how many.
    packed = models.BinaryField()


class Throughput(models.Model):
    """A part of a channel's running totals."""

    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False, related_name="+")
    slot = models.SmallIntegerField()
    sent = models.BigIntegerField()
    refused = models.BigIntegerField()
    retried = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["channel", "slot"], name="one_total_per_slot")]


class DeviceAnswer(models.Model):
    """Many devices may acknowledge one broadcast."""

    delivery = models.ForeignKey(Delivery, models.DO_NOTHING, db_index=False, db_constraint=False)
    name = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["delivery", "name"], name="one_answer_per_device")]


class Redial(models.Model):
    """A call that found the number busy, or nobody there."""

    delivery = models.OneToOneField(Delivery, models.DO_NOTHING, primary_key=True, db_constraint=False)
    missed_at = models.DateTimeField(null=True)  # Null while the next call is on its way.
    times = models.IntegerField(default=0)


class Batch(Leased):
    """Messages waiting for one channel. It shrinks as they are sent and is deleted when empty."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="batches")
    channel = models.ForeignKey(Channel, models.PROTECT, db_index=False)
    priority = models.IntegerField()
    # The channel that it was planned for, once it has been passed on, and whether this one has yet to try.
    home = models.ForeignKey(Channel, models.PROTECT, null=True, db_index=False, related_name="+")
    just_passed = models.BooleanField(default=False)
    attempt = models.IntegerField(default=0)
    due_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    entries = models.JSONField()  # Each is a delivery's id, its address and its variant's id.

    class Meta:
        indexes = [
            models.Index(fields=["channel", "-priority", "id"], name="most_urgent_first"),
            models.Index(fields=["lease_ends_at"], name="leased_batches"),
        ]


class Dispatch(models.Model):
    """When a channel took a plan's first and last messages. In the ledger, receipts overwrite those times."""

    plan = models.ForeignKey(Plan, models.CASCADE, db_index=False)
    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False)
    first_at = models.DateTimeField()
    last_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "channel"], name="one_dispatch_per_channel")]


class Airing(models.Model):
    """The part of a `Broadcast` that is one channel's own."""

    plan = models.ForeignKey(Plan, models.CASCADE)
    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False)
    number = models.IntegerField()
    words = models.JSONField()  # Each is a language, then its `Words`.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["channel", "number"], name="one_airing_per_number")]


class Extent(models.Model):
    """The part of a `Broadcast` that all channels share."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True)
    ground = models.BinaryField()  # WKB.
    places = models.JSONField()
    announcements = models.JSONField(default=list)


class Reference(models.Model):
    """What a gateway calls a message. There may be millions, so it is written by plain SQL."""

    channel = models.ForeignKey(Channel, models.DO_NOTHING, db_index=False, db_constraint=False)
    reference = models.TextField()
    delivery = models.ForeignKey(Delivery, models.DO_NOTHING, db_index=False, db_constraint=False)
    stored_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["channel", "reference"], name="one_per_reference")]


class EarlyReceipt(models.Model):
    """A receipt that came before its reference was stored."""

    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False)
    reference = models.TextField()
    delivered = models.BooleanField()
    acknowledged = models.BooleanField()
    detail = models.TextField()
    heard_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["channel", "reference"], name="early_receipts")]


class Incoming(models.Model):
    """What someone wrote back."""

    channel = models.ForeignKey(Channel, models.CASCADE, related_name="replies")
    address = models.TextField()  # In the directory's form, where it can be read as a number or a mailbox.
    text = models.TextField()
    reference = models.TextField(null=True)
    received_at = models.DateTimeField(default=timezone.now, db_index=True)
    is_offered = models.BooleanField(default=False)
    is_handled = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["channel", "reference"], name="one_reply_per_reference")
        ]


class Device(models.Model):
    """A siren, sign or other device that has sent a heartbeat."""

    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False, related_name="devices")
    name = models.TextField()
    detail = models.TextField()
    heard_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["channel", "name"], name="one_device_per_name")]


class Round(Leased):
    """When a `schedule.Chore` is next due."""

    name = models.TextField(primary_key=True)
    due_at = models.DateTimeField(null=True)


class Sender(Leased):
    """A sending process, for as long as it lives."""


class Seat(Leased):
    """The right to run a channel that not every sender may run at once."""

    channel = models.ForeignKey(Channel, models.CASCADE, db_index=False, related_name="seats")
    number = models.IntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["channel", "number"], name="one_seat_per_number")]


class ChannelHealth(models.Model):
    """What the sender last saw of a channel."""

    channel = models.OneToOneField(Channel, models.CASCADE, primary_key=True, related_name="health")
    attended_at = models.DateTimeField(null=True)  # A sender was running for it then.
    worked_at = models.DateTimeField(null=True)
    failed_at = models.DateTimeField(null=True)
    cause = models.TextField(blank=True)
    down_since = models.DateTimeField(null=True)  # The link itself has done nothing but fail since then.
    probed_at = models.DateTimeField(null=True)  # A probe last found it well.
    fails_probe = models.BooleanField(default=False)
