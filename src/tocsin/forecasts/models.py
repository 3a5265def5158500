import uuid
from datetime import datetime
from functools import cached_property

from django.db import models

from tocsin.directory.models import Agency, Hub, User
from tocsin.forecasts.points import Measures, Point


class Upload(models.Model):
    """A forecast as it was read. It never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    name = models.TextField()  # The file's.
    hazard = models.TextField()  # A code.
    rows = models.JSONField()  # The fields of each `Point`, in order.
    faults = models.JSONField(default=list)
    remarks = models.JSONField(default=list)
    is_practice = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    @cached_property
    def measures(self) -> Measures:
        return Measures.of(Hub.get().profile.hazards.get(self.hazard))

    @cached_property
    def points(self) -> list[Point]:
        return [
            Point(label, lat, lon, datetime.fromisoformat(time) if time else None, magnitude)
            for label, lat, lon, time, magnitude in self.rows
        ]
