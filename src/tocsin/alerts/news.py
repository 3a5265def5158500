"""Notices that ask nothing of their reader. They are the only ones that a user can choose to go without."""

from collections.abc import Iterable

from tocsin.alerts import corrections
from tocsin.alerts.models import Alert
from tocsin.cap import Severity
from tocsin.directory.models import Agency, News, User


def wanted_at(addresses: Iterable[str], alert: Alert | None = None) -> list[str]:
    """An address is left out only if all who share it decline, and no agency lists it for its officers."""
    severities = _severities(alert)
    wanted = {address for listed in Agency.objects.values_list("officers", flat=True) for address in listed}
    declined: set[str] = set()
    for user in User.objects.filter(is_active=True):
        for address, least in ((user.phone, user.news_by_phone), (user.email, user.news_by_email)):
            is_wanted = least != News.NONE and any(severity.reaches(least) for severity in severities)
            (wanted if is_wanted else declined).add(address)
    return [address for address in addresses if address in wanted or address not in declined]


def _severities(alert: Alert | None) -> list[Severity]:
    """Whoever heard of a warning hears of its corrections, however mild. News of no alert is Minor."""
    if alert is None:
        return [Severity.MINOR]
    line = (alert, *corrections.lineage([alert]))
    return [Severity(one.severity) for one in line if one.severity] or [Severity.UNKNOWN]
