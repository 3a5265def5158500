"""How the scores move from drill to drill."""

from datetime import timedelta
from itertools import groupby
from operator import attrgetter as get
from typing import Any

from django import forms
from django.db.models import Prefetch
from django.http import HttpResponseBase
from django.utils import dateformat, timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import Right
from tocsin.drills import trends
from tocsin.drills.models import Drill, Kind, Score, Standard
from tocsin.web.console import charts
from tocsin.web.console.base import Request, page, requires
from tocsin.web.console.drills import columns
from tocsin.web.console.reports import tables
from tocsin.web.console.reports.filters import Day
from tocsin.web.console.reports.tables import Column


class Choice(forms.Form):
    by = forms.ChoiceField(label=_("Trends by"), choices=Score.Of.choices, required=False)
    kind = forms.ChoiceField(label=_("Kind"), choices=[("", _("Any")), *Kind.choices], required=False)
    since = Day(label=_("From"), required=False)
    until = Day(label=_("To"), required=False)

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        typed["by"] = typed.get("by") or Score.Of.HUB
        typed["until"] = typed.get("until") or timezone.localdate()
        typed["since"] = typed.get("since") or typed["until"] - timedelta(days=365)
        if typed["since"] > typed["until"]:
            self.add_error("until", _("The period ends before it begins."))
        return typed


@requires(Right.VIEW)
def show(request: Request) -> HttpResponseBase:
    form = Choice(request.GET)
    if not form.is_valid():
        return page(request, "drills/trends.html", status=400, form=form)
    chosen, only = form.cleaned_data, request.GET.get("only", "")
    found = trends.scores(request.user.agency, chosen["by"], chosen["since"], chosen["until"])
    found = found.filter(drill__kind=chosen["kind"]) if chosen["kind"] else found
    everyone = list(found.prefetch_related(Prefetch("drill", Drill.objects.defer("scenario"))))
    scores = [score for score in everyone if score.key == only] or everyone
    if request.GET.get("csv"):
        return tables.exported("drill-scores", columns.for_export(), scores)
    who = columns.name(scores[-1]) if scores and scores[-1].key == only else ""
    label = Score.Of(chosen["by"]).label
    return page(
        request,
        "drills/trends.html",
        form=form,
        chosen=chosen,
        who=who,
        chart=scores and _chart(request, who or gettext("The mean of each drill"), scores),
        table=tables.drawn(label, _columns(request, label), trends.weakest_first(everyone)),
        is_synthetic=any(score.drill.is_synthetic for score in everyone),
    )


def _chart(request: Request, title: str, scores: list[Score]) -> str:
    by_drill = [list(theirs) for _drill, theirs in groupby(scores, get("drill_id"))]
    days = [
        dateformat.format(timezone.localtime(first.drill.begun_at), "j M") for first, *_others in by_drill
    ]
    figures = {"reliability": gettext("Reliability"), "effectiveness": gettext("Effectiveness")}
    series = [
        charts.Series(name, [trends.mean(theirs, figure) for theirs in by_drill])
        for figure, name in figures.items()
    ]
    mark = charts.Mark(gettext("Pass mark"), Standard.of(request.user.agency).pass_mark)
    return charts.lines(title, days, series, columns.figure, top=1, mark=mark)


def _columns(request: Request, label: object) -> list[Column]:
    def link(trend: trends.Trend) -> str:
        query = request.GET.copy()
        query["only"] = trend.latest.key
        return f"?{query.urlencode()}"

    return [
        Column(label, lambda trend: columns.name(trend.latest), link=link, is_text=True),
        Column(_("Drills"), lambda trend: len(trend.scores)),
        Column(_("Passed"), get("passes")),
        columns.marked(_("Mean reliability"), get("reliability")),
        columns.marked(_("Latest"), get("latest.reliability")),
        Column(_("Change"), get("change"), "{:+.2f}".format),
        columns.marked(_("Mean effectiveness"), get("effectiveness")),
    ]
