"""What responders have written, and their standing links."""

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin.alerts import authority
from tocsin.desk.dossiers import STAFF
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, Recipient
from tocsin.field import links
from tocsin.field.models import Report
from tocsin.web.console import changing
from tocsin.web.console.base import POST, Request, page, paged, requires


@requires(*STAFF)
def index(request: Request) -> HttpResponse:
    found = Report.objects.filter(Q(agency__in=authority.overseen(request.user.agency)) | Q(agency=None))
    rows = paged(request, found.select_related("incident").order_by("-pk"))
    known = Hub.get().profile.hazards
    named = [(one, known[one.hazard].name if one.hazard in known else one.hazard) for one in rows]
    return page(request, "field/reports.html", title=_("Reports from the field"), rows=rows, reports=named)


@requires(Right.CONFIGURE)
def standing_links(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()
    fitting = Q(name__icontains=text) | Q(code__icontains=text) | Q(contact__village__name__icontains=text)
    found = _responders().filter(fitting).select_related("field_link", "contact__village")
    rows = paged(request, found.order_by("name", "pk"))
    return page(request, "field/links.html", title=_("Reporting links"), text=text, rows=rows)


@requires(Right.CONFIGURE, methods=POST)
def change_link(request: Request, pk: int) -> HttpResponse:
    person, actor = get_object_or_404(_responders(), pk=pk), request.user.actor
    if "withdraw" in request.POST:
        links.withdraw(person, actor=actor)
        messages.success(request, _("The link of %s no longer works. They can still report by SMS.") % person)
    elif changing.confirmed(request, lambda: links.send(person, actor=actor)):
        messages.success(request, _("%s is being sent their link.") % person)
    return redirect(reverse("console:field_links", query=request.GET))


def _responders() -> QuerySet[Recipient]:
    return Recipient.objects.filter(category__responder=True)
