"""The pages of the ways out of the hub."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HTMX_STOP_POLLING

from tocsin import channels as kinds
from tocsin.alerts.models import Notice
from tocsin.channels.base import Medium
from tocsin.delivery import devices, health, replies, trials
from tocsin.delivery.models import Device, Status
from tocsin.directory import access, channel_settings, channels
from tocsin.directory.access import Right
from tocsin.directory.faults import blaming
from tocsin.directory.models import Channel
from tocsin.operations import served_areas
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import posted
from tocsin.web.console.manage import channel_form
from tocsin.web.console.manage.channel_form import ChannelForm

_LIST = Back(_("Channels"), "channels")
_REPLIES_SHOWN = 20
_LATEST_TEST = "channel_test"  # In the session, so that nobody sees where another's test went.


class TrialForm(forms.Form):
    address = forms.CharField(label=_("Phone number"))

    def __init__(self, request: Request, medium: Medium | None) -> None:
        own = request.user.email if medium is Medium.EMAIL else request.user.phone
        super().__init__(posted(request), initial={"address": own})
        if medium is Medium.CAP:
            del self.fields["address"]
        elif medium is Medium.EMAIL:
            self.fields["address"].label = _("Email address")
        elif medium is Medium.PUSH:
            self.fields["address"].label, self.initial["address"] = _("Recipient's id"), ""
        elif medium is Medium.URL:
            self.fields["address"].label, self.initial["address"] = _("Web address"), ""


@requires(Right.CONFIGURE, Right.OPERATE)
def index(request: Request) -> HttpResponse:
    rows = [(report, _medium(report.channel)) for report in health.reports()]
    addable = channel_settings.addable_kinds()
    others = [kind for kind in channel_settings.installed_kinds() if kind not in addable]
    return page(request, "manage/channels.html", rows=rows, kinds=addable, other_kinds=others)


@requires(Right.CONFIGURE, Right.OPERATE, methods=GET_OR_POST)
def show(request: Request, pk: int) -> HttpResponse:
    """Posting to it sends a test."""
    row = get_object_or_404(Channel, pk=pk)
    medium, stored = _medium(row), channels.readable_settings(row) or {}
    form = TrialForm(request, medium)
    keys = channel_settings.keys(row.kind) if kinds.can_load(row.kind) else []

    def send(typed: dict[str, Any]) -> None:
        with blaming("address"):
            notice = trials.send(row, typed.get("address", ""), actor=request.user.actor)
        request.session[_LATEST_TEST] = notice.pk

    if row.enabled and medium and changing.succeeds(request, form, send):
        return redirect("console:channel", pk)
    return page(
        request,
        "manage/channel.html",
        title=row,
        back=_LIST,
        report=next(report for report in health.reports() if report.channel == row),
        medium=medium,
        unknown_areas=served_areas.unknown(row),
        settings=[(channel_form.label(key), channel_form.shown(key, stored)) for key in keys],
        trial=trials.prospect(row) if medium is Medium.CAP else None,
        **_heard(request, row),
        form=form,
        **_test(request, row),
    )


@requires(Right.CONFIGURE, Right.OPERATE)
def test_result(request: Request, pk: int) -> HttpResponse:
    test = _test(request, get_object_or_404(Channel, pk=pk))
    is_last = "HX-Request" in request.headers and not test.get("is_open")
    return page(request, "manage/_test.html", status=HTMX_STOP_POLLING if is_last else 200, **test)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    row = _new(request.GET.get("kind", "")) if pk is None else get_object_or_404(Channel, pk=pk)
    if not kinds.can_load(row.kind):
        raise Http404
    form = ChannelForm(posted(request), row)
    back = Back(row, "channel", pk) if pk else _LIST

    def save(typed: dict[str, Any]) -> list[str]:
        row.name = typed.get("name", row.name)
        return channel_settings.save(row, typed, forget=form.forgotten(), actor=request.user.actor)

    if changing.succeeds(request, form, save):
        return changing.done(
            request, gettext("The channel %s is saved. Send a test to be sure of it.") % row, back
        )
    title = gettext("Edit %s") % row if pk else gettext("Add a channel: %s") % row.kind
    return changing.form_page(
        request, form, template="channel_form.html", title=title, back=back, action=_("Save the channel")
    )


@requires(Right.CONFIGURE, methods=POST)
def turn_on(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Channel, pk=pk)
    channel_settings.turn(row, on=True, actor=request.user.actor)
    return changing.done(request, gettext("%s is turned on.") % row, Back(row, "channel", pk))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def turn_off(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Channel, pk=pk)
    back = Back(row, "channel", pk)
    if changing.confirmed(request, lambda: channel_settings.turn(row, on=False, actor=request.user.actor)):
        return changing.done(request, gettext("%s is turned off.") % row, back)
    consequence = gettext(
        "No warning will go out on this channel, not even those that are waiting for it now."
    )
    return changing.confirm_page(request, gettext("Turn off %s") % row, consequence, back)


@requires(Right.CONFIGURE, methods=POST)
def forget_device(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Channel, pk=pk)
    device = get_object_or_404(Device, channel=row, name=request.POST.get("name", "").replace("\0", ""))
    devices.forget(device, actor=request.user.actor)
    said = gettext("%s is forgotten until its next heartbeat.") % device.name
    return changing.done(request, said, Back(row, "channel", pk))


def _new(kind: str) -> Channel:
    if kind not in channel_settings.addable_kinds():
        raise Http404
    return Channel(kind=kind)


def _medium(row: Channel) -> Medium | None:
    """None when the stored settings cannot be used."""
    return channel.medium if (channel := channels.usable(row)) else None


def _heard(request: Request, row: Channel) -> dict[str, Any]:
    """Replies show people's numbers, so they are for those who may see the recipients."""
    heard: dict[str, Any] = {"rows": paged(request, row.devices.order_by("heard_at", "name"))}
    if access.may(request.user, Right.CONFIGURE):
        heard |= {
            "forgets_at": reverse("console:channel_forget_device", args=[row.pk]),
            "reply_url": replies.address_of(row),
            "replies": row.replies.order_by("-pk")[:_REPLIES_SHOWN],
        }
    return heard


def _test(request: Request, row: Channel) -> dict[str, Any]:
    notice = Notice.objects.filter(pk=request.session.get(_LATEST_TEST, 0), channel=row).first()
    if notice is None:
        return {}
    delivery = trials.result(notice)
    status = Status(delivery.status) if delivery else Status.QUEUED
    # After it is sent, a receipt may still come.
    is_open = status in (Status.QUEUED, Status.SENT) and notice.expires_at > timezone.now()
    return {
        "test": notice,
        "outcome": status.label,
        "cause": delivery and delivery.detail,
        "is_open": is_open,
    }
