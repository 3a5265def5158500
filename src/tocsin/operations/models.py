from django.db import models

from tocsin.delivery.models import Plan


class Archived(models.Model):
    """A plan of which all that can be archived has been."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True)


class Backup(models.Model):
    made_at = models.DateTimeField(db_index=True)
