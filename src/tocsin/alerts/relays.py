"""Among several hubs, an alert may come by one peer and its correction by another."""

from tocsin import cap
from tocsin.alerts import authority, corrections, peers
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.directory import access
from tocsin.directory.models import Agency


def needing_authority(agency: Agency, originals: list[Alert]) -> list[Alert]:
    """The originals that the agency may correct only as their issuer, or from above."""
    return [alert for alert in originals if not _could_have_brought(agency, alert.message, alert.agency)]


def arrived_first(case: Case) -> list[Alert]:
    """The corrections that overtook the message, by the same way or by another peer."""
    return [
        correction
        for correction in corrections.arrived_first(case.message, None)
        if case.agency is None
        or access.answers_for(correction.agency, case.agency)
        or _could_have_brought(correction.agency, case.message, case.agency)
    ]


def _could_have_brought(agency: Agency, message: cap.Alert, bringer: Agency) -> bool:
    """Whether it was only chance that the public alert came by the one peer and not by the other."""
    if agency == bringer or message.scope is not cap.Scope.PUBLIC:
        return False
    if not (peers.posting_as(agency) and peers.posting_as(bringer)):
        return False
    try:
        authority.check(agency, Case(message, agency), [])
    except authority.Forbidden:
        return False
    return True
