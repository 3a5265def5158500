"""The part of the audit log that an agency may read, and its export."""

from collections.abc import Iterator

from django.db.models import Expression, F, OuterRef, Q, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Cast, Coalesce, Concat, Replace

from tocsin.audit import log
from tocsin.audit.models import Entry
from tocsin.directory.models import Agency, Token, User
from tocsin.readers import cells

_COLUMNS = ("number", "at", "actor", "action", "subject", "detail", "previous", "digest")
_ENTRIES_PER_PAGE = 2000


def visible(agency: Agency) -> QuerySet[Entry]:
    """An entry belongs to the agency of its subject or, if that has none, to the agency of its actor.

    It is read there and above. What belongs to no agency is read by those with no parent, who run the hub.
    """
    own = Agency.objects.filter(pk__in=[each.pk for each in agency.with_those_below()])
    others = Agency.objects.exclude(pk__in=own)
    if not others.exists():
        return Entry.objects.all()
    by_actor = _done_by(own) if agency.parent_id else ~_done_by(others)
    entries = Entry.objects.alias(bare_subject=_without_hyphens(F("subject")))
    return entries.filter(_about(own) | (~_about(others) & by_actor))


def export(entries: QuerySet[Entry], *, actor: str) -> Iterator[str]:
    """CSV in pieces. Each row has the digest before its own, so that it can be checked by itself."""
    log.record(actor, "audit.exported", "audit")
    return _lines(entries)


def _lines(entries: QuerySet[Entry]) -> Iterator[str]:
    before = Entry.objects.filter(number=OuterRef("number") - 1).values("digest")
    previous = Coalesce(Subquery(before), Value(""))
    rows = entries.annotate(previous=previous).order_by("number").values_list(*_COLUMNS)
    yield cells.as_csv([_COLUMNS])
    last = 0
    while page := list(rows.filter(number__gt=last)[:_ENTRIES_PER_PAGE]):
        escaped = ([number, at.isoformat(), *map(cells.escape, texts)] for number, at, *texts in page)
        yield cells.as_csv(escaped, quote_all=True)
        last = page[-1][0]


def _about(agencies: QuerySet[Agency]) -> Q:
    alerts = agencies.filter(alerts__isnull=False).values_list(_without_hyphens(F("alerts__id")))
    return (
        Q(bare_subject__in=alerts)
        | Q(subject__in=_users(agencies))
        | Q(subject__in=agencies.values_list(_joined(Value("agency:"), F("code"))))
        | Q(subject__in=_tokens(agencies).values_list(_joined(Value("token:"), F("pk"))))
    )


def _done_by(agencies: QuerySet[Agency]) -> Q:
    token = _joined(Value("token:"), F("agency__code"), Value(":"), F("pk"))
    return Q(actor__in=_users(agencies)) | Q(actor__in=_tokens(agencies).values_list(token))


def _users(agencies: QuerySet[Agency]) -> QuerySet[User, tuple[str]]:
    return User.objects.filter(agency__in=agencies).values_list(_joined(Value("user:"), F("username")))


def _tokens(agencies: QuerySet[Agency]) -> QuerySet[Token]:
    return Token.objects.filter(agency__in=agencies)


def _joined(*parts: F | Value) -> Expression:
    return Concat(*parts, output_field=TextField())


def _without_hyphens(field: F) -> Expression:
    """Databases differ on whether a UUID has them."""
    return Replace(Cast(field, TextField()), Value("-"), output_field=TextField())
