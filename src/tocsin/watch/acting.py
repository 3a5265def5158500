"""What follows from an item: an incident, a page, a relayed alert, or nothing."""

import logging

from django.db import transaction

from tocsin import cap
from tocsin.alerts.models import Incident
from tocsin.audit import log
from tocsin.desk import signs
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.watch import items, kinds, relaying, rules, sources
from tocsin.watch.models import Item, Source
from tocsin.watch.whereabouts import Map

logger = logging.getLogger(__name__)

OLD = "It was old when it was first seen."
OVERTAKEN = "A later item has taken its place."


def on_pending(source: Source, keys: kinds.Watched) -> None:
    """Newest first, so that an alert never goes out ahead of a Cancel that came with it."""
    pending, map_ = source.items.filter(is_pending=True), Map()
    for pk in list(pending.order_by("-issued_at", "-pk").values_list("pk", flat=True)):
        _attempt(source, pk, keys, map_)


@transaction.atomic
def open_incident(item: Item, user: User) -> Incident:
    """At an officer's word, whatever the rules say. They know of it, so nobody is paged."""
    access.demand(user, Right.OPERATE)
    kin = items.kin(item)
    known = next((one.incident for one in reversed(kin) if one.incident), None)
    item.incident = incident = known or tell_desk(item, items.message_of(item), kin, page=False)
    item.verdict = ""
    item.save(update_fields=["incident", "sign_key", "verdict"])
    log.record(user.actor, "item.taken_up", f"source:{item.source}", f"incident:{incident.code}")
    return incident


def tell_desk(item: Item, message: cap.Alert | None, kin: list[Item], *, page: bool) -> Incident:
    report = item.report
    item.sign_key = next((one.sign_key for one in kin if one.sign_key), item.key)
    depth = {} if report.depth_km is None else {"depth": f"{report.depth_km:g}"}
    sign = signs.Sign(
        origin=item.source.name,
        key=item.sign_key,
        agency=sources.desk_of(item.source),
        title=report.title,
        event="" if message else report.event,
        at=report.happened_at,
        position=None if report.lat is None or report.lon is None else (report.lat, report.lon),
        location=report.place,
        magnitude=report.magnitude,
        level=report.severity if report.severity.rank else "",
        text="\n\n".join(
            filter(None, (item.refusal and f"Not relayed. {item.refusal}", report.fault, report.text))
        ),
        link=report.web,
        parameters=depth,
        message=message,
        page=page,
        is_practice=report.status is not cap.Status.ACTUAL,
    )
    item.incident = signs.report(sign)
    return item.incident


def _attempt(source: Source, pk: int, keys: kinds.Watched, map_: Map) -> None:
    try:
        with transaction.atomic():
            if item := source.items.select_for_update().filter(pk=pk, is_pending=True).first():
                _act(item, keys, map_)
                item.is_pending = False
                item.save()
    except Exception:
        # It stays pending, and so is tried again at each poll and raises an alarm.
        logger.exception("Item %s of the source %s could not be acted on.", pk, source)


def _act(item: Item, keys: kinds.Watched, map_: Map) -> None:
    message, kin, overtakers = items.message_of(item), items.kin(item), items.overtakers(item)
    unmet = (
        OLD if item.is_old else OVERTAKEN if overtakers else rules.why_not(keys, item.report, message, map_)
    )
    # Corrections follow a relayed alert whatever the rules say, and a missed link completes their chain.
    follows = any(one.alert_id for one in overtakers or kin) and not (overtakers and item.is_old)
    item.refusal = ""
    if message and (follows or not unmet):
        relaying.relay(item, keys)
    item.verdict = unmet
    told = next((one for one in reversed(kin) if one.incident_id), None)
    if told and overtakers:
        item.incident_id, item.sign_key = told.incident_id, told.sign_key
    elif not told and items.is_backlog(item.source, item.issued_at):
        if item.alert or item.refusal:
            tell_desk(item, message, kin, page=False)
        else:
            item.verdict = unmet or OLD
    elif told or not unmet:
        tell_desk(item, message, kin, page=not unmet)
    if item.alert and item.incident and not item.incident.closed_at:
        item.alert.incidents.add(item.incident)
