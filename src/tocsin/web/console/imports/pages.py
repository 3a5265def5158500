"""One page for every import. The browser sends the file again for each step, so the hub stores none."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import Right
from tocsin.directory.faults import BadRow, BreaksRules, abridged, by_row
from tocsin.errors import Problem
from tocsin.readers.choices import NeedsChoice, Progress
from tocsin.readers.tables import Glance
from tocsin.web.console import exports
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.imports import forms
from tocsin.web.console.inputs import posted

_AREAS = Back(_("Areas"), "areas")
_LINES_SHOWN = 20

# By user. It is this process's alone, so behind several web servers the bar may show no figure.
_under_way: dict[int, tuple[str, int, int]] = {}


@dataclass
class _Outcome:
    glance: Glance | None = None
    report: Any = None
    is_stored: bool = False
    faults: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    parts: Sequence[str] = ()

    @property
    def faults_shown(self) -> list[str]:
        return abridged(self.faults, _LINES_SHOWN)

    @property
    def bad_rows(self) -> int:
        return len(by_row(self.faults))

    @property
    def headings(self) -> list[tuple[str, list[str]]]:
        """Each with what it is read as."""
        seen = self.glance or Glance([], [])
        return [(h, [column for column, its in seen.chosen.items() if h and its == h]) for h in seen.headings]


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def recipients(request: Request) -> HttpResponseBase:
    about = _("Rows are added or updated by id, and nobody is removed. Only id and one address are needed.")
    back = Back(_("Recipients"), "recipients")
    return _page(request, forms.RecipientsForm, _("Upload recipients"), about, back)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def villages(request: Request) -> HttpResponseBase:
    about = _(
        "Villages are added or updated by id, and none is removed. Each has a row for each of its plans."
    )
    return _page(request, forms.VillagesForm, _("Upload villages"), about, Back(_("Villages"), "villages"))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def areas(request: Request) -> HttpResponseBase:
    about = _("Areas are added or updated by scheme and code. Upload the largest areas first.")
    return _page(request, forms.AreasForm, _("Upload areas"), about, _AREAS)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def population(request: Request) -> HttpResponseBase:
    about = _("Each row's figure goes to the area that has its code. The areas must be there already.")
    return _page(request, forms.PopulationForm, _("Upload population"), about, _AREAS)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def towers(request: Request) -> HttpResponseBase:
    about = _("The file replaces the list of towers, by which the reach of a cell broadcast is estimated.")
    return _page(request, forms.TowersForm, _("Upload cell towers"), about, _AREAS)


@requires(Right.CONFIGURE)
def progress(request: Request) -> HttpResponse:
    doing, done, total = _under_way.get(request.user.pk, ("", 0, 0))
    return JsonResponse({"doing": doing, "done": done, "total": total})


def _page(
    request: Request, kind: type[forms.FileForm], title: object, about: object, back: Back
) -> HttpResponseBase:
    form, outcome = kind(posted(request), request.FILES or None), _Outcome()
    if form.is_valid():
        content = form.cleaned_data["file"].read()
        _attempt(request, form, content, outcome)
        if "rejected" in request.POST and outcome.glance and not form.errors:
            return exports.csv_file("rejected", form.rejected(content, by_row(outcome.faults)))
        if outcome.is_stored and not outcome.faults:
            return _done(request, outcome, back)
    return page(
        request, "imports/upload.html", form=form, outcome=outcome, title=title, about=about, back=back
    )


def _attempt(request: Request, form: forms.FileForm, content: bytes, outcome: _Outcome) -> None:
    stores = "import" in request.POST
    # A check skips bad rows where it can, so that it also counts the good ones.
    skipping = {"skip_bad": form.cleaned_data["skip_bad"] or not stores} if "skip_bad" in form.fields else {}
    try:
        outcome.glance = form.glance(content)
        if lacking := [name for name in form.needed if not form.cleaned_data[name]]:
            for name in lacking if stores else ():
                form.add_error(name, _("This is needed."))
            return
        with _told(request.user.pk) as tell:
            report = form.run(
                content, dry_run=not stores, **skipping, progress=tell, actor=request.user.actor
            )
        outcome.report, outcome.is_stored = report, stores
        outcome.faults, outcome.remarks = (
            getattr(report, "skipped", []),
            abridged(report.remarks, _LINES_SHOWN),
        )
    except BreaksRules as refusal:
        outcome.faults = [fault for fault in refusal.faults if isinstance(fault, BadRow)]
        outcome.remarks = [line for line in refusal.faults if not isinstance(line, BadRow)][:_LINES_SHOWN]
    except NeedsChoice as doubt:
        outcome.parts = doubt.options
        advice = {"columns": _("Choose the columns below."), "encoding": _("Choose it here.")}
        where = doubt.choice if doubt.choice in form.fields else None
        form.add_error(where, f"{doubt.cause} {advice.get(doubt.choice, _('Name the right one here.'))}")
    except Problem as problem:
        form.add_error(None, str(problem))


@contextmanager
def _told(user: int) -> Iterator[Progress]:
    try:
        yield lambda doing, done, total: _under_way.update({user: (doing, done, total)})
    finally:
        _under_way.pop(user, None)


def _done(request: Request, outcome: _Outcome, back: Back) -> HttpResponse:
    messages.success(request, f"{outcome.report}.")
    for remark in outcome.remarks:
        messages.warning(request, remark)
    return (
        HttpResponse(headers={"HX-Redirect": back.url})
        if "HX-Request" in request.headers
        else redirect(back.url)
    )
