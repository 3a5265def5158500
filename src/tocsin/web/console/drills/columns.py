"""How scores are shown, on a page and in a CSV."""

from collections.abc import Callable
from datetime import timedelta
from operator import attrgetter as get
from typing import Any

from django.utils.translation import gettext as _

from tocsin.drills import reliability
from tocsin.drills.models import Score, Stage
from tocsin.web.console.reports import tables
from tocsin.web.console.reports.tables import Column


def figure(value: float) -> str:
    return f"{value:.2f}"


def marked(title: object, value: Callable[[Any], float | None]) -> Column:
    return Column(title, value, figure, unit=_("0 to 1"))


def device(code: str) -> str:
    """A medium, or the kind of a channel that serves an area."""
    media = {"sms": _("SMS"), "email": _("Email"), "voice": _("Voice call"), "push": _("Notification")}
    return (media | {"url": _("A recipient's own system")}).get(code, code)


def name(score: Score) -> str:
    return device(score.name) if score.of == Score.Of.DEVICE else score.name


def of_scores(title: object, *, is_timed: bool = True) -> list[Column]:
    times = [
        tables.wait(_("Time taken"), lambda s: None if s.seconds is None else timedelta(seconds=s.seconds)),
        tables.wait(_("Benchmark"), lambda s: timedelta(seconds=s.benchmark_seconds) or None),
    ]
    return [
        Column(title, name, is_text=True),
        *(times if is_timed else ()),
        marked(_("Reliability"), get("reliability")),
        marked(_("Effectiveness"), get("effectiveness")),
        Column(_("Result"), _result, is_text=True),
    ]


def for_export() -> list[Column]:
    return [
        Column(_("Drill"), get("drill.title")),
        Column(_("Kind"), get("drill.kind")),
        Column(_("Begun"), get("drill.begun_at")),
        Column(_("Score of"), get("of")),
        *of_scores(_("Name")),
        Column(_("Pass mark"), get("drill.pass_mark")),
        Column(_("Synthetic"), get("drill.is_synthetic")),
    ]


def _result(score: Score) -> str:
    if score.is_misunderstood:
        return _("Failed: misunderstood")
    if score.passed:
        return _("Passed")
    if score.of == Score.Of.DEVICE:
        return _("Failed")
    if score.seconds is None:
        return _("Not finished yet") if score.drill.stage == Stage.RUNNING else _("Failed: never finished")
    if not reliability.reaches(score.reliability or 0, score.drill.pass_mark):
        return _("Failed: too slow")
    return _("Failed: the message said too little")
