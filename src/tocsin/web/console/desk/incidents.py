"""The list of incidents, and each one's page."""

from typing import Any

from django.db.models import Count, F, Q
from django.http import HttpResponse

from tocsin import cap
from tocsin.alerts import authority, follow_ups, incident_names, on_call
from tocsin.alerts.models import Incident, State
from tocsin.desk import contacts, dossiers, drafting, items, merging, reports, timeline
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.web.console.alerts import lists
from tocsin.web.console.base import Request, page, paged, requires
from tocsin.web.console.desk import incident_forms
from tocsin.web.console.desk.common import own_incident


@requires(Right.VIEW)
def incidents(request: Request) -> HttpResponse:
    agency = request.user.agency
    found = incident_names.visible(agency).select_related("agency", "dossier")
    rows = paged(request, found.order_by(F("closed_at").desc(nulls_first=True), "-pk"))
    # Counted for this page alone, since there may be years of them.
    seen = authority.visible(agency).filter(incidents__in=list(rows)).values_list("incidents")
    live = Q(state=State.RELEASED) & ~Q(msg_type=cap.MsgType.CANCEL)
    counts = {pk: both for pk, *both in seen.annotate(size=Count("pk"), live=Count("pk", filter=live))}
    for row in rows:
        row.size, row.live = counts.get(row.pk, (0, 0))
    return page(request, "desk/incidents.html", rows=rows, overseen=authority.overseen(agency))


@requires(Right.VIEW)
def incident(request: Request, pk: int) -> HttpResponse:
    user, found = request.user, lists.find_incident(request.user, pk)
    is_ours = found.agency in authority.overseen(user.agency)
    return page(
        request,
        "desk/incident.html",
        incident=found,
        rows=paged(request, lists.newest_first(user).filter(incidents=found)),
        correctable=lists.correctable(user, found),
        follow_ups=follow_ups.offered(),
        **(_record(user, found) if is_ours else {}),
    )


@requires(Right.VIEW)
def latest(request: Request, pk: int) -> HttpResponse:
    """The parts of the page that sources change while it is open."""
    found = own_incident(request, pk)
    ruling = found.rulings.last()
    if ruling and request.GET.get("decision") != str(ruling.pk):
        return HttpResponse(headers={"HX-Refresh": "true"})  # The steps on offer are out of date.
    return page(request, "desk/_story.html", incident=found, **_story(request.user, found))


def _story(user: User, incident: Incident) -> dict[str, Any]:
    dossier, may_act = dossiers.of(incident), dossiers.may_act(user, incident)
    return {
        "dossier": dossier,
        "items": items.of(dossier),
        "timeline": timeline.of(incident, user.agency)[::-1],
        "may_act": may_act,
        "may_change": may_act and not incident.closed_at,
        "second_sources": dossiers.second_sources(incident),
    }


def _record(user: User, incident: Incident) -> dict[str, Any]:
    story = _story(user, incident)
    dossier, agency = story["dossier"], incident.agency
    return story | {
        "practice": cap.Status.EXERCISE if dossier.is_practice else "",
        "is_mapped": dossier.lat is not None or dossier.places or incident.alerts.live().exists(),
        "verification": incident_forms.Verification(None, incident),
        "confirmers": contacts.able_to_confirm(agency, dossier.hazard),
        "executives_on_call": on_call.serving(agency, on_call.Post.EXECUTIVE),
        "executives": contacts.executives(agency),
        "decision": incident_forms.Decision(None, incident),
        "ruling": incident.rulings.last(),
        "message_types": incident_forms.message_types(),
        "likely_type": drafting.likely_type(dossier),
        "can_merge": not dossier.is_practice and merging.partners(incident).exists(),
        "remark": incident_forms.Remark(),
        "signed_reports": incident.reports.select_related("signed_by").defer("content").order_by("-pk"),
        "report_is_owed": reports.is_owed(incident),
    }
