"""Training records, for those who supervise."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from tocsin.directory import users
from tocsin.directory.models import User
from tocsin.training import certificates, misuse, rules, sanctions, supervision
from tocsin.training.models import Certificate, Misuse
from tocsin.training.records import Record
from tocsin.training.supervision import SUPERVISING
from tocsin.web.console import exports
from tocsin.web.console.accounts import common
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.inputs import posted
from tocsin.web.console.training.forms import CertificateForm, SanctionForm

_COLUMNS = (
    "username",
    "name",
    "agency",
    "passed_on",
    "valid_until",
    "last_practice",
    "rules_signed",
    "measure",
)


@requires(*SUPERVISING)
def index(request: Request) -> HttpResponse:
    rows = paged(request, users.within(request.user.agency).filter(is_active=True).order_by("name", "pk"))
    records = [Record(user) for user in rows]
    return page(request, "training/staff.html", rows=rows, records=records, rules=rules.in_force())


@requires(*SUPERVISING)
def export(request: Request) -> HttpResponseBase:
    records = map(Record, users.within(request.user.agency))
    return exports.table("training", _COLUMNS, map(_row, records))


@requires(*SUPERVISING, methods=GET_OR_POST)
def person(request: Request, pk: int) -> HttpResponse:
    me = request.user
    user = get_object_or_404(users.within(me.agency), pk=pk)
    is_deciding = "decide" in request.POST
    certificate = CertificateForm(None if is_deciding else posted(request), prefix="certificate")
    sanction = SanctionForm(request.POST if is_deciding else None)
    if certificate.is_valid():
        with common.problems_onto(certificate):
            certificates.record(user, **certificate.cleaned_data, by=me)
            messages.success(request, _("The certificate is recorded."))
            return redirect("console:trainee", pk)
    if decided(request, sanction, user):
        return redirect("console:trainee", pk)
    return page(
        request,
        "training/person.html",
        record=Record(user),
        supervises=supervision.supervises(me, user),
        certificate_form=certificate,
        sanction_form=sanction,
        misuses=misuse.visible(me).filter(user=user),
    )


@requires(*SUPERVISING, methods=POST)
def strike(request: Request, pk: int) -> HttpResponse:
    ours = Certificate.objects.filter(user__in=users.within(request.user.agency))
    certificate = get_object_or_404(ours, pk=pk)
    certificates.strike(certificate, by=request.user)
    messages.success(request, _("The certificate is struck out."))
    return redirect("console:trainee", certificate.user_id)


def decided(request: Request, form: SanctionForm, user: User, about: Misuse | None = None) -> bool:
    if form.is_valid():
        with common.problems_onto(form):
            remarks = sanctions.decide(user, **form.cleaned_data, misuse=about, by=request.user)
            said = _("Decided for %(user)s: %(what)s. It holds from now.")
            messages.success(request, said % {"user": user, "what": form.cleaned_data["kind"].label})
            for remark in remarks:
                messages.warning(request, remark)
            return True
    user.refresh_from_db()
    return False


def _row(record: Record) -> tuple[object, ...]:
    user, certificate = record.user, record.certificate
    signed = user.signatures.order_by("rules").last()
    return (
        user.username,
        str(user),
        user.agency.name,
        certificate.passed_on if certificate else "",
        certificate.valid_until if certificate else "",
        max(record.practice_days, default=""),
        signed.rules_id if signed else "",
        record.measure,
    )
