"""What signing in remembers about a user. No secret here can be read from the database alone."""

from django.db import models

from tocsin.alerts.models import Notice
from tocsin.directory.models import User


class Factors(models.Model):
    class Stage(models.TextChoices):
        NEW = "new"
        IN_USE = "in_use"
        RESET = "reset"

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    stage = models.TextField(choices=Stage, default=Stage.NEW)
    sealed_app_key = models.TextField(blank=True)
    last_app_step = models.BigIntegerField(default=0)  # The app's codes up to this one are used.

    @classmethod
    def of(cls, user: User) -> "Factors":
        return cls.objects.filter(user=user).first() or cls(user=user)


class RecoveryCode(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)


class SentCode(models.Model):
    """It lives as long as its notice."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    notice = models.OneToOneField(Notice, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)


class Tries(models.Model):
    """Recent wrong passwords and codes. Each door is counted and locked by itself."""

    class Door(models.TextChoices):
        NEW_BROWSER = "new browser"
        KNOWN_BROWSER = "known browser"  # The user has signed in from it before.
        SIGNED_IN = "signed in"

    # A digest, and no reference: unknown names lock too, and one of them may be a misplaced password.
    name_digest = models.CharField(max_length=64)
    door = models.TextField(choices=Door)
    count = models.IntegerField(default=0)
    forgotten_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name_digest", "door"], name="one_count_per_door")]
