from django.db import models
from django.utils import timezone

from tocsin.alerts.models import Notice
from tocsin.directory.models import Recipient


class Subscriber(models.Model):
    """Someone who has shown that an address is theirs. With no recipient, they only came to look."""

    medium = models.TextField()
    address = models.TextField(unique=True)
    recipient = models.OneToOneField(Recipient, models.SET_NULL, null=True, related_name="+")
    confirmed_at = models.DateTimeField(default=timezone.now)


class Request(models.Model):
    """A form that waits for its code. One for which no code was sent looks the same to the visitor."""

    ticket = models.CharField(max_length=64, unique=True)  # A digest, as is the code.
    medium = models.TextField()
    address = models.TextField(db_index=True)
    choices = models.JSONField(null=True)  # None when they ask only for their own page.
    code = models.CharField(max_length=64, blank=True)
    tries = models.IntegerField(default=0)  # Made with this ticket.
    code_tries = models.IntegerField(default=0)  # Made at this code, with any ticket for the address.
    expires_at = models.DateTimeField(db_index=True)


class Tally(models.Model):
    """One act that a limit counts."""

    key = models.CharField(max_length=64)  # A digest of what is counted.
    at = models.DateTimeField(default=timezone.now)
    forgotten_at = models.DateTimeField(db_index=True)

    class Meta:
        indexes = [models.Index(fields=["key", "at"], name="tallies")]


class Letter(models.Model):
    """Marks a notice as sign-up's own, to be deleted soon after it expires."""

    notice = models.OneToOneField(Notice, models.CASCADE, primary_key=True, related_name="sign_up_letter")
