"""What `check --deploy` cannot see in the settings, since the hub's url is in the database."""

from typing import Any

from django.core import checks
from django.db import DatabaseError

from tocsin.directory.models import Hub


@checks.register(checks.Tags.security, deploy=True)
def url_is_https(**_: Any) -> list[checks.CheckMessage]:
    try:
        url = Hub.get().url
    except DatabaseError:
        return [checks.Warning("The hub's url cannot be read.", "Run `tocsin init`.", id="tocsin.W002")]
    if url.lower().startswith("https:"):
        return []
    why = f"The hub's url is {url}, so passwords, cookies and personal links travel in the clear."
    return [checks.Warning(why, "Put a TLS proxy in front, and give its address as url.", id="tocsin.W001")]
