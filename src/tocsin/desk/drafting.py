"""From an incident to a draft, with nothing typed twice."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import beginnings, drafts, places, targeting
from tocsin.alerts.models import Alert, Incident, State
from tocsin.desk import dossiers, likeness, prefilling, texts
from tocsin.desk.models import Dossier, Ruling
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area, Hub, User
from tocsin.errors import Problem
from tocsin.formats.language_tags import nearest
from tocsin.profiles import Profile, blanks
from tocsin.profiles.hazards import Hazard

_DOUBLE_CLICK = timedelta(minutes=1)


def levels(profile: Profile) -> list[str]:
    """Those that an executive can name: the profile's own, such as its priorities, else severities."""
    if (field := profile.field(profile.level)) and field.sets_levels:
        return [choice.value for choice in field.choices]
    return [severity.value for severity in cap.Severity if severity.rank]


def likely_type(dossier: Dossier) -> str:
    """The executive's choice, else the source's, else the hazard's type that best suits the severity."""
    profile = Hub.get().profile
    if (order := _order(dossier.incident)) and order.message_type:
        return order.message_type
    if not (hazard := profile.hazards.get(dossier.hazard)):
        return ""
    block = _source_block(dossier)
    if (typed := block and profile.message_type_of(block)) and typed[0] is hazard:
        return typed[1].code
    warnings = [k for k in hazard.message_types if cap.ResponseType.ALL_CLEAR not in k.response_types]
    fitting = [kind for kind in warnings if dossier.severity in kind.severity]
    return min(fitting or warnings or hazard.message_types, key=lambda kind: len(kind.severity)).code


def draft(user: User, incident: Incident, message_type: str) -> Alert:
    """With no type of message, the draft has only the event's name."""
    with dossiers.acting(user, incident, "alert_drafted") as dossier:
        message = beginnings.of_type(user, message_type) if message_type else beginnings.of_nothing(user)
        languages = [info.language for info in message.infos]
        quoting = nearest(Hub.get().language, languages)
        infos = (_block(info, dossier, quotes=info.language == quoting) for info in message.infos)
        return _create(user, dossier, replace(message, infos=tuple(infos)))


def relay(user: User, incident: Incident) -> Alert:
    """The government's own warning, word for word."""
    with dossiers.acting(user, incident, "alert_drafted") as dossier:
        if not dossier.government_text:
            raise Problem(_("The record has no copy of the government's warning."))
        message = beginnings.of_words(
            user,
            source=_("Government"),
            language=Hub.get().language,
            event=dossier.event,
            headline="",
            text=dossier.government_text,
        )
        infos = (_ordered(replace(i, areas=_areas(dossier, i.language)), incident) for i in message.infos)
        return _create(user, dossier, replace(message, infos=tuple(infos)), verbatim=True)


def areas_named(known: Sequence[int], language: str) -> tuple[cap.Area, ...]:
    """Imported places as an alert names them."""
    return tuple(
        cap.Area(
            description=places.name_in(language, area.names, area.name),
            geocodes=tuple(cap.NamedValue(*code) for code in area.geocodes),
        )
        for area in map(places.Directory(known).area, known)
    )


def _create(user: User, dossier: Dossier, message: cap.Alert, *, verbatim: bool = False) -> Alert:
    message = replace(
        message, incidents=(dossier.incident.code,), source=message.source or texts.first_line(dossier.source)
    )
    if dossier.is_practice:
        message = replace(message, status=cap.Status.EXERCISE, note=f"Exercise {dossier.incident.code}")
        # The bulletin of a closed exercise says to whom it is closed.
        if (source := _source_message(dossier)) and source.scope is cap.Scope.RESTRICTED:
            message = replace(message, scope=source.scope, restriction=source.restriction)
    untouched = dossier.incident.alerts.filter(writers=user, state=State.DRAFT, version=1)
    just_made = untouched.filter(received_at__gt=timezone.now() - _DOUBLE_CLICK)
    same = next((alert for alert in just_made if _gist(alert.message) == _gist(message)), None)
    return same or drafts.create(user, message, verbatim=verbatim)


def _gist(message: cap.Alert) -> object:
    return message.msg_type, [(i.event, i.severity, i.description, i.areas) for i in message.infos]


def _block(info: cap.Info, dossier: Dossier, *, quotes: bool) -> cap.Info:
    profile = Hub.get().profile
    typed, severity = profile.message_type_of(info), cap.Severity(dossier.severity)
    info = replace(
        info,
        event=info.event or dossier.event,
        headline=info.headline or dossier.incident.title,
        description=" ".join(filter(None, (info.description, _quotation(dossier) if quotes else ""))),
        severity=severity
        if severity.rank and (not typed or severity in typed[1].severity)
        else info.severity,
        parameters=tuple(_measured(dossier, typed[0])) if typed else (),
        areas=_areas(dossier, info.language),
    )
    if dossier.arrives_at and info.expires:
        onset = timezone.localtime(dossier.arrives_at, Hub.get().zone).replace(microsecond=0)
        # Its usual life is counted from the arrival, or it might end before the danger began.
        wait = max(onset - timezone.now().replace(microsecond=0), timedelta())
        info = replace(info, onset=onset, expires=info.expires + wait)
    return blanks.filled(profile, _ordered(info, dossier.incident))


def _quotation(dossier: Dossier) -> str:
    zone, time = Hub.get().zone, ""
    if observed := dossier.observed_at and dossier.observed_at.astimezone(zone):
        is_today = observed.date() == timezone.localdate(timezone=zone)
        time = f"{observed:%H:%M}" if is_today else f"{observed:%Y-%m-%d %H:%M}"
    credit = ", ".join(filter(None, (texts.first_line(dossier.source), time)))
    return f"{dossier.incident.title} ({credit})." if credit else dossier.incident.title


def _ordered(info: cap.Info, incident: Incident) -> cap.Info:
    """At the level that the executive named."""
    profile, order = Hub.get().profile, _order(incident)
    if not order or order.level not in levels(profile):
        return info
    if (field := profile.field(profile.level)) and (choice := field.choice(order.level)):
        return field.put(replace(info, **choice.sets), [choice.value])  # type: ignore[arg-type]
    return replace(info, severity=cap.Severity(order.level))


def _measured(dossier: Dossier, hazard: Hazard) -> Iterator[cap.NamedValue]:
    known: dict[str, str] = {}
    for sign in reversed(prefilling.latest(dossier.incident)):
        known |= sign.parameters
    if dossier.magnitude is not None:
        known["magnitude"] = f"{dossier.magnitude:g}"
    arrival = hazard.forecast.time if hazard.forecast else ""
    for name, moment in (("originTime", dossier.observed_at), (arrival, dossier.arrives_at)):
        if moment:
            known[name] = moment.astimezone(Hub.get().zone).isoformat(timespec="seconds")
    for attribute in hazard.attributes:
        with suppress(Problem):  # The editor asks for what is missing or unreadable.
            yield cap.NamedValue(attribute.name, attribute.check(known.get(attribute.name, "")))


def _areas(dossier: Dossier, language: str) -> tuple[cap.Area, ...]:
    """The executive's places, else the record's. A position gives only the place that holds it."""
    order, block = _order(dossier.incident), _source_block(dossier)
    if not (order and order.places) and "places" not in dossier.corrected and block and block.areas:
        message = _source_message(dossier)
        assert message
        return tuple(_renamed(area, message, language) for area in block.areas)
    wanted = (order and order.places) or dossier.places or likeness.places_at(dossier, Gazetteer())
    known = Area.objects.filter(pk__in=wanted).order_by("name").values_list("pk", flat=True)
    return areas_named(list(known), language)


def _renamed(area: cap.Area, source: cap.Alert, language: str) -> cap.Area:
    """As the source calls the same ground in that language. With no ground, the name is all there is."""
    if not (area.polygons or area.circles or area.geocodes):
        return area
    names = {
        info.language: other.description
        for info in source.infos
        for other in info.areas
        if replace(other, description=area.description) == area
    }
    return replace(area, description=places.name_in(language, names, area.description))


def _order(incident: Incident) -> Ruling | None:
    latest = incident.rulings.last()
    return latest if latest and latest.kind == Ruling.Kind.ISSUE else None


def _source_message(dossier: Dossier) -> cap.Alert | None:
    lead = next(iter(prefilling.latest(dossier.incident)), None)
    return cap.from_json(lead.message) if lead and lead.message else None


def _source_block(dossier: Dossier) -> cap.Info | None:
    """Of the leading sign's CAP, with those of its areas that mean something here."""
    message = _source_message(dossier)
    if not (message and (block := prefilling.leading_block(message))):
        return None
    (bulletin,) = targeting.resolve(
        replace(message, infos=(block,)), Gazetteer(), Hub.get().profile
    ).bulletins
    usable = (area for area, target in zip(block.areas, bulletin.targets, strict=True) if target)
    return replace(block, areas=tuple(usable))
