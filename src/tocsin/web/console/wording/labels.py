"""What a template's keys are called on the page."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from tocsin.alerts.sheets.opening import language_name
from tocsin.directory.models import Category, Template
from tocsin.web.console.changing import Back

LIST = Back(_("Wording"), "wording")
MEDIA = {
    "sms": _("SMS"),
    "email": _("Email"),
    "voice": _("Voice"),
    "push": _("Push"),
    "cap": _("Tailored CAP"),
}


def vocabularies() -> list[str]:
    in_use = (model.objects.values_list("vocabulary", flat=True) for model in (Category, Template))
    usual = Category().vocabulary
    return [usual, *sorted({word for words in in_use for word in words} - {"", usual})]


def described(template: Template, events: dict[str, str]) -> dict[str, Any]:
    return {
        "template": template,
        "event": events.get(template.event, template.event),
        "language": template.language and language_name(template.language),
        "medium": MEDIA.get(template.medium),
        "words": " · ".join(template.parts.values()).replace("{{ ", "{{").replace(" }}", "}}"),
    }
