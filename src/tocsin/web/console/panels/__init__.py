"""A profile's own panels, beside the editor and on the review page.

The panel NAME is the template console/panels/NAME.html, fed by `context(alert, summary)` in NAME.py here.
"""

import logging
from importlib import import_module

from django.template.loader import render_to_string

from tocsin.alerts.models import Alert
from tocsin.delivery.summary import Summary
from tocsin.directory.models import Hub

_log = logging.getLogger(__name__)


def drawn(alert: Alert, summary: Summary, *, editing: bool) -> list[str]:
    return [_drawn(name, alert, summary, editing) for name in Hub.get().profile.panels]


def _drawn(name: str, alert: Alert, summary: Summary, editing: bool) -> str:
    shared = {"alert": alert, "summary": summary, "editing": editing}
    try:
        own = import_module(f"{__name__}.{name}").context(alert, summary)
        return render_to_string(f"console/panels/{name}.html", shared | own)
    except Exception:  # The page that releases a warning must open, whatever a panel does.
        _log.exception("The panel %s failed", name)
        return render_to_string("console/panels/_failed.html", {"name": name})
