"""The spoken script in each language, for whoever records the audio."""

from typing import Any

from tocsin import profiles
from tocsin.alerts.models import Alert
from tocsin.alerts.sheets.opening import language_name
from tocsin.delivery.summary import Summary
from tocsin.directory.models import Hub


def context(alert: Alert, summary: Summary) -> dict[str, Any]:
    hub, message = Hub.get(), alert.message
    languages = dict.fromkeys(info.language for info in message.infos) or hub.all_languages
    return {
        "scripts": [
            {
                "language": tag,
                "name": language_name(tag),
                "paragraphs": profiles.script(hub.profile, message, tag).split("\n\n"),
                "reviewed": hub.profile.is_reviewed(tag),
            }
            for tag in languages
        ]
    }
