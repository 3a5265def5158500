"""The activation report: filled in from the record, signed off by a coordinator, and then frozen."""

import hashlib

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import BaseModel

from tocsin import cap
from tocsin.alerts import authority, news, notices, on_call
from tocsin.alerts.models import Alert, AlertQuerySet, Content, Incident
from tocsin.audit import log
from tocsin.delivery import parts
from tocsin.desk import activations, dossiers, items, texts, timeline
from tocsin.desk.models import SignedReport
from tocsin.desk.sections import Section, when
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem


class Attached(BaseModel):
    alert: str
    identifier: str
    xml: str


class Report(BaseModel):
    title: str
    code: str
    agency: str
    zone: str
    is_practice: bool
    sections: list[Section]
    attached: list[Attached]
    signer: str = ""
    signed: str = ""
    remarks: str = ""

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()


def released(incident: Incident) -> AlertQuerySet:
    ours = Alert.objects.filter(incidents=incident, agency__in=authority.overseen(incident.agency))
    return ours.filter(released_at__isnull=False).order_by("released_at", "received_at", "pk")


def as_things_stand(incident: Incident) -> Report:
    alerts, dossier = list(released(incident)), dossiers.of(incident)
    sections = [s for n, alert in enumerate(alerts, 1) for s in activations.sections(incident, alert, n)]
    sections += (s for give in parts.listed("report_sections", "SECTIONS") for s in give(incident, alerts))
    facts = [(f"{number}. {label}", value) for number, (label, value) in enumerate(items.of(dossier), 1)]
    rows = [[when(row.at), row.what, row.who, row.detail] for row in timeline.of(incident, incident.agency)]
    signed = dict(Content.objects.filter(alert__in=alerts).values_list("alert", "signed"))
    return Report(
        title=incident.title,
        code=incident.code,
        agency=incident.agency.name,
        zone=Hub.get().timezone,
        is_practice=all(a.status != cap.Status.ACTUAL for a in alerts) if alerts else dossier.is_practice,
        sections=[
            *sections,
            Section(title=_("The event"), facts=facts),
            Section(title=_("Timeline"), columns=[_("Time"), _("What"), _("Who"), _("Detail")], rows=rows),
        ],
        attached=[
            Attached(alert=str(a.pk), identifier=a.identifier, xml=bytes(signed[a.pk]).decode())
            for a in alerts
        ],
    )


def as_signed(signed: SignedReport) -> Report:
    return Report.model_validate_json(signed.content)


def is_owed(incident: Incident) -> bool:
    """Whether an alert has gone out that no signed report covers."""
    latest = incident.reports.order_by("pk").last()
    return (
        released(incident)
        .exclude(pk__in=[a.alert for a in as_signed(latest).attached] if latest else [])
        .exists()
    )


def may_sign(user: User, incident: Incident) -> bool:
    return access.may(user, Right.GRANT, incident.agency)


def sign(user: User, incident: Incident, *, seen: str, remarks: str = "") -> SignedReport:
    """`seen` is the digest of the report that the coordinator read."""
    access.demand(user, Right.GRANT, incident.agency)
    report = as_things_stand(incident)  # It reads the whole ledger, so it is kept outside the write lock.
    if not report.attached:
        raise Problem(_("No alert of this incident has gone out, so there is no activation to report."))
    if report.digest != seen:
        raise Problem(_("The record changed while you were reading. Read it again, then sign."))
    with transaction.atomic():
        signed = SignedReport(incident=incident, signed_by=user)
        report.signer, report.signed = activations.position(user), when(signed.signed_at)
        report.remarks = texts.passage(remarks)
        signed.content, signed.digest = report.model_dump_json(), report.digest
        signed.save()
        log.record(
            user.actor, "incident.report_signed", f"incident:{incident.code}", f"SHA-256 {signed.digest}"
        )
        path = f"/console/reports/{signed.pk}/"
        timeline.note(incident, _("Activation report signed"), who=str(user), link=path, tone="good")
        if executives := news.wanted_at(on_call.of_posts(incident.agency, on_call.Post.EXECUTIVE)):
            subject = f"{'EXERCISE. ' if report.is_practice else ''}Activation report signed"
            notices.send(executives, subject, f"{Hub.get().url}{path} {incident.title}")
    return signed
