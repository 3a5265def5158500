import hashlib
import json

from django.db import models


class Entry(models.Model):
    """One act. Its digest covers the one before it, so a change or a gap breaks the chain."""

    number = models.PositiveBigIntegerField(primary_key=True)
    at = models.DateTimeField()
    actor = models.TextField()
    action = models.TextField()
    subject = models.TextField(db_index=True)
    detail = models.TextField()
    digest = models.CharField(max_length=64)

    def digest_after(self, previous: str) -> str:
        fields = [
            previous,
            self.number,
            self.at.isoformat(),
            self.actor,
            self.action,
            self.subject,
            self.detail,
        ]
        return hashlib.sha256(json.dumps(fields).encode()).hexdigest()
