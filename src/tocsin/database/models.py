from django.db import models


class SigningKey(models.Model):
    """A key and its certificate, sealed with the secret key. The newest is the one that every node uses."""

    sealed_key = models.TextField()
    sealed_certificate = models.TextField()
