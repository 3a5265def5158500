"""The languages that the console has been translated into."""

from pathlib import Path

from babel import Locale, UnknownLocaleError
from django.conf import settings
from django.utils.translation import to_language


def available() -> dict[str, str]:
    """Each tag, with the language's name for itself."""
    found = (
        file for folder in settings.LOCALE_PATHS for file in Path(folder).glob("*/LC_MESSAGES/django.mo")
    )
    folders = sorted(file.parents[1].name for file in found)
    return {"en": "English"} | {to_language(name): _own_name(name) for name in folders}


def _own_name(locale: str) -> str:
    try:
        return Locale.parse(locale).display_name or locale
    except (UnknownLocaleError, ValueError):
        return locale
