"""Someone at the console, who fills in forms as a browser would."""

import csv
import io

import lxml.html
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from tocsin.audit.models import Entry


def url(route, of=None):
    return reverse(f"console:{route}", args=[of.pk] if of else [])


def file(content):
    return SimpleUploadedFile("upload", content if isinstance(content, bytes) else content.encode())


def words(reply):
    return " ".join(lxml.html.fromstring(reply.text).text_content().split())


def faults(reply):
    """The form's errors by field."""
    return {name: " ".join(errors) for name, errors in reply.context["form"].errors.items()}


def rows_of(reply):
    return list(csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig"), newline="")))


def last_entry():
    return Entry.objects.values_list("actor", "action", "subject", "detail").latest("number")


class Desk(Client):
    def __init__(self, user):
        super().__init__()
        self.user = user
        self.force_login(user, "django.contrib.auth.backends.ModelBackend")

    def submit(self, path, /, **changes):
        """Posts the page's form as it is shown, with these changes. None leaves a box unticked."""
        form = lxml.html.fromstring(self.get(path).text).xpath("//main//form[@method='post']")[-1]
        shown = {}
        for name, value in form.form_values():
            shown.setdefault(name, []).append(value)
        return self.post(
            path, {name: value for name, value in (shown | changes).items() if value is not None}
        )
