"""How each source stands, and what it has said."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.channels.fields import is_web_address
from tocsin.directory.access import Right
from tocsin.watch import acting, health, items, polling, sources
from tocsin.watch.models import Item
from tocsin.web.console.base import POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.watch import form

_LATEST = 3
_WAIT_SECONDS = 25


@requires(Right.OPERATE, Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    rows = [
        (health.standing(source), form.KINDS[source.kind], items.latest(source)[:_LATEST])
        for source in sources.visible(request.user)
    ]
    rows.sort(key=lambda row: (not row[0].is_bad, not row[0].source.enabled))
    return page(request, "watch/index.html", rows=rows, kinds=form.KINDS)


@requires(Right.OPERATE, Right.CONFIGURE)
def show(request: Request, pk: int) -> HttpResponse:
    source = get_object_or_404(sources.visible(request.user), pk=pk)
    return page(
        request,
        "watch/source.html",
        title=source,
        back=Back(_("Sources"), "sources"),
        source=source,
        standing=health.standing(source),
        kind=form.KINDS[source.kind],
        settings=form.described(source),
        rows=paged(request, items.latest(source)),
    )


@requires(Right.OPERATE, Right.CONFIGURE, methods=POST)
def poll(request: Request, pk: int) -> HttpResponse:
    source, began = (
        get_object_or_404(sources.visible(request.user) & polling.pollable(), pk=pk),
        timezone.now(),
    )
    has_ended = polling.poll_now([source], wait_seconds=_WAIT_SECONDS)
    source.refresh_from_db()
    if not has_ended:
        messages.warning(request, _("%s is slow. The poll goes on.") % source)
    elif source.failures:
        messages.error(request, _("%s could not be read.") % source)
    else:
        tally = {"source": source, "new": source.items.filter(seen_at__gte=began).count()}
        messages.success(request, _("%(source)s was read. New or revised items: %(new)s.") % tally)
    return redirect("console:source", pk)


@requires(Right.OPERATE, Right.CONFIGURE)
def item(request: Request, pk: int) -> HttpResponse:
    found = _item(request, pk)
    return page(
        request,
        "watch/item.html",
        title=found.report.title,
        back=Back(found.source, "source", found.source_id),
        item=found,
        web=found.report.web if is_web_address(found.report.web) else "",
        rows=[other for other in reversed(items.kin(found)) if other != found],
    )


@requires(Right.OPERATE, methods=POST)
def open_incident(request: Request, pk: int) -> HttpResponse:
    return redirect(acting.open_incident(_item(request, pk), request.user).console_path)


def _item(request: Request, pk: int) -> Item:
    return get_object_or_404(Item, pk=pk, source__in=sources.visible(request.user))
