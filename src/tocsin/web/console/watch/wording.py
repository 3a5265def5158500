"""What the console calls the keys of a source."""

from typing import Any

from django.utils.translation import gettext_lazy as _

SECTIONS: list[tuple[Any, list[str]]] = [
    (_("Source"), ["name", "url", "host", "port", "tls", "username", "password", "folder", "senders"]),
    (
        _("What pages the desk"),
        ["events", "min_magnitude", "min_level", "areas", "near", "within_km", "words", "rules", "agency"],
    ),
    (
        _("Keeping watch"),
        ["every_seconds", "timeout", "silent_minutes", "max_drift_seconds", "allow_networks", "archive_url"],
    ),
    (_("Relaying"), ["relay_as"]),
]

LABELS: dict[str, Any] = {
    "agency": _("Agency whose desk is paged"),
    "events": _("Events"),
    "min_magnitude": _("Least magnitude"),
    "min_level": _("Least level"),
    "areas": _("Areas"),
    "near": _("Near this point"),
    "within_km": _("Within kilometres"),
    "words": _("Words"),
    "rules": _("And one of these rules"),
    "folder": _("Folder"),
    "senders": _("Senders"),
    "every_seconds": _("Seconds between polls"),
    "silent_minutes": _("Minutes of silence before an alarm"),
    "max_drift_seconds": _("Seconds of drift before an alarm"),
    "allow_networks": _("Private networks that links may lead to"),
    "archive_url": _("Address of missed alerts"),
    "relay_as": _("Relay its alerts as"),
}

HINTS: dict[str, Any] = {
    "events": _("One to a line. Empty means any."),
    "areas": _("Names or codes, one to a line."),
    "near": _("Latitude and longitude, as in 6.93, 79.85"),
    "within_km": _("Of the point or the areas."),
    "words": _("One to a line. An item must have one of them."),
    "rules": _('One to a line, as in: min_magnitude = 5, areas = ["Galle"], within_km = 300'),
    "senders": _("Addresses or domains, one to a line. Empty means any."),
    "silent_minutes": _("0 means never."),
    "archive_url": _("As in https://example.org/cap/{identifier}.xml"),
    "relay_as": _("Its alerts then warn people, as if that agency had sent them."),
}
