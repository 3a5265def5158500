"""Making clips before anyone asks for them, and clearing away those that no alert lists."""

from contextlib import suppress
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from tocsin.alerts import alarms
from tocsin.alerts.models import Clip, State
from tocsin.alerts.speech import clips
from tocsin.errors import Problem

_ALARM = "speech"
_KEPT = timedelta(days=1)


def make_waiting() -> None:
    """The most urgent alert's first. While an alert waits for approval there is time to make its sound."""
    waiting = Q(alert__state__in=[State.IN_REVIEW, State.SCHEDULED])
    live = Q(alert__state=State.RELEASED) & (Q(listed=True) | Q(failed_at__isnull=False))
    unmade = Clip.objects.filter(waiting | live, digest="").defer("recording")
    for clip in unmade.order_by("-listed", "-alert__priority"):
        with suppress(Problem):
            clips.mp3(clip)
    if failed := unmade.exclude(failed_at=None).order_by("created_at").first():
        alarms.sound(_ALARM, "An alert's speech cannot be made", f"Text is not affected. {failed.cause}")
    else:
        alarms.clear(_ALARM)


def clear_away() -> None:
    """One that is wanted again is made again. An alert that still waits needs its own at release."""
    old = Clip.objects.filter(listed=False, created_at__lt=timezone.now() - _KEPT)
    old.exclude(alert__state__in=[State.IN_REVIEW, State.SCHEDULED]).only("pk").delete()
