"""The buttons on an alert's page."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import wraps
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from tocsin.alerts import follow_ups, lifecycle, review, silent_tests
from tocsin.alerts.models import Alert, State
from tocsin.delivery import resending
from tocsin.directory.access import NotAllowed, Right
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.training import sandbox
from tocsin.web.console.accounts import second_factor
from tocsin.web.console.alerts import lists, pages
from tocsin.web.console.alerts.common import find, url_of
from tocsin.web.console.base import POST, Request, View, requires


class Answers(forms.Form):
    """Whatever a step's form may carry. What a step cannot do without, `review` demands."""

    version = forms.IntegerField()
    code = forms.CharField(required=False)
    reason = forms.CharField(required=False, max_length=1000)
    not_before = forms.DateTimeField(required=False)
    minutes = forms.IntegerField(required=False, min_value=1, max_value=24 * 60)
    approver = forms.ModelChoiceField(User.objects.all(), required=False)

    def clean_not_before(self) -> datetime | None:
        moment: datetime | None = self.cleaned_data["not_before"]
        # Taken as "now", a slip of the day would release at once what was meant to wait.
        if moment and not timezone.now() < moment < timezone.now() + timedelta(days=366):
            raise forms.ValidationError(_("Choose a release time within the coming year, or leave it empty."))
        return moment


class Step:
    def __init__(self, request: Request, alert: Alert) -> None:
        form = Answers(request.POST)
        if not form.is_valid():
            raise Problem(" ".join(str(error) for errors in form.errors.values() for error in errors))
        self.request, self.user, self.alert = request, request.user, alert
        self.answers = form.cleaned_data
        self.version: int = self.answers["version"]

    def confirmed(self) -> bool:
        if sandbox.is_open():  # Practice must not spend or send a real code.
            return True
        code = self.answers["code"]
        if code:
            second_factor.demand(self.request, code)
        return bool(code)


def step(right: Right) -> Callable[[Callable[[Step], str | None]], View]:
    """Makes a view of a function that takes one step, and may name a route to go on to."""

    def decorate(act: Callable[[Step], str | None]) -> View:
        @requires(right, methods=POST)
        @wraps(act)
        def view(request: Request, pk: UUID) -> HttpResponse:
            alert = find(request, pk)
            seen = request.POST.get("stage", pages.stage(alert))
            try:
                if seen != pages.stage(alert):
                    raise lifecycle.WrongState
                route = act(Step(request, alert))
            except Problem as problem:
                alert.refresh_from_db()
                if seen != pages.stage(alert):  # A double click, or a colleague was quicker.
                    messages.warning(request, _("The alert had already moved on. This is how it stands now."))
                    return redirect(url_of(alert))
                if isinstance(problem, NotAllowed):
                    raise
                return pages.show(request, alert, status=422, problem=problem, failed=act.__name__)
            return redirect(route, alert.pk) if route else _report(request, alert)

        return view

    return decorate


@step(Right.EDIT)
def submit(s: Step) -> None:
    review.submit(
        s.alert, s.user, version=s.version, confirmed=s.confirmed(), not_before=s.answers["not_before"]
    )


@step(Right.EDIT)
def release_directly(s: Step) -> None:
    review.release_directly(s.alert, s.user, version=s.version, confirmed=s.confirmed())


@step(Right.APPROVE)
def approve(s: Step) -> None:
    review.approve(s.alert, s.user, version=s.version, confirmed=s.confirmed())


@step(Right.EDIT)
def approve_by_telephone(s: Step) -> None:
    if not (approver := s.answers["approver"]):
        raise Problem(_("Say who gave the approval."))
    review.approve_by_telephone(s.alert, s.user, approver, version=s.version, confirmed=s.confirmed())


@step(Right.APPROVE)
def send_back(s: Step) -> None:
    review.send_back(s.alert, s.user, version=s.version, reason=s.answers["reason"])


@step(Right.APPROVE)
def reject(s: Step) -> None:
    review.reject(s.alert, s.user, version=s.version, reason=s.answers["reason"])


@step(Right.APPROVE)
def defer(s: Step) -> None:
    until = timezone.now() + timedelta(minutes=s.answers["minutes"] or 15)
    review.defer(s.alert, s.user, version=s.version, until=until, reason=s.answers["reason"])


@step(Right.EDIT)
def withdraw(s: Step) -> str:
    review.withdraw(s.alert, s.user, version=s.version)
    return "console:compose"


@step(Right.EDIT)
def discard(s: Step) -> None:
    review.discard(s.alert, s.user, version=s.version, reason=s.answers["reason"])


@requires(Right.OPERATE, methods=POST)
def resend(request: Request, pk: UUID) -> HttpResponse:
    alert = find(request, pk)
    try:
        count = resending.resend_failed(alert, request.user)
    except lifecycle.WrongState as problem:
        messages.error(request, str(problem))
    else:
        said = ngettext(
            "%d failed message is being sent again.", "%d failed messages are being sent again.", count
        )
        messages.success(request, said % count)
    return redirect(url_of(alert))


@requires(Right.EDIT, methods=POST)
def correct(request: Request, pk: UUID) -> HttpResponse:
    alert = find(request, pk)
    return _follow_up(request, [alert]) or redirect(url_of(alert))


@requires(Right.EDIT, methods=POST)
def correct_incident(request: Request, pk: int) -> HttpResponse:
    alerts = lists.correctable(request.user, lists.find_incident(request.user, pk))
    return _follow_up(request, alerts) or redirect("console:incident", pk)


def _follow_up(request: Request, alerts: list[Alert]) -> HttpResponse | None:
    if request.POST.get("kind") not in follow_ups.Kind.values:
        return None
    kind = follow_ups.Kind(request.POST["kind"])
    try:
        begun = follow_ups.begin(request.user, alerts, kind)
    except lifecycle.WrongState as problem:
        messages.error(request, str(problem))
        return None
    if len(begun) == 1:
        return redirect("console:compose" if kind is follow_ups.Kind.UPDATE else "console:alert", begun[0].pk)
    if begun:
        messages.warning(
            request, _("These alerts have different readers, so there is a draft for each. Send them all.")
        )
    return None


def _report(request: Request, alert: Alert) -> HttpResponse:
    """Ends each step by saying what happened."""
    if alert.state != State.RELEASED:
        outcomes: dict[str, str] = {
            State.IN_REVIEW: _("The alert waits for approval. Nothing has been sent yet."),
            State.SCHEDULED: _("The alert will go out at its time. Nothing has been sent yet."),
            State.DRAFT: _("The alert is back with its author. Nothing was sent."),
            State.LOGGED: _("The test is logged. Nothing was sent."),
        }
        if silent_tests.is_silent_test(alert) and silent_tests.has_partner(alert.agency):
            outcomes[State.LOGGED] = _("The test is logged. It goes to test partners, and to no recipient.")
        messages.info(request, outcomes.get(alert.state, _("The alert is closed. Nothing was sent.")))
    elif sandbox.is_open():
        messages.success(request, _("Released in practice. Nothing was sent."))
    elif alert.status == "Actual":
        messages.success(request, _("Released. It is going out now."))
    else:
        messages.success(request, _("The exercise is going out, marked as one. No real warning was sent."))
    return redirect(url_of(alert))
