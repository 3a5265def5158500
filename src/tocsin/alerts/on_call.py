"""Who is told when the hub, or an agency's desk, needs someone."""

from django.db.models import F, QuerySet
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import chain, news, notices
from tocsin.alerts.models import Alert, Shift
from tocsin.directory.agencies import officers_of
from tocsin.directory.models import Agency

Post = Shift.Post


def shifts(agency: Agency) -> QuerySet[Shift]:
    """Those that are running or still to come, of people who still work there."""
    ahead = agency.shifts.filter(ends_at__gt=timezone.now(), user__is_active=True, user__agency=F("agency"))
    return ahead.select_related("user").order_by("starts_at", "pk")


def serving(agency: Agency, *posts: Post) -> QuerySet[Shift]:
    return shifts(agency).filter(starts_at__lte=timezone.now(), post__in=posts)


def addresses() -> list[str]:
    """For a fault of the hub."""
    return [address for agency in Agency.objects.filter(parent=None) for address in for_faults(agency)]


def for_faults(agency: Agency) -> list[str]:
    return _first_found(agency, (Post.MONITOR, Post.COORDINATOR))


def for_paging(agency: Agency) -> list[str]:
    return _first_found(agency, (Post.MONITOR,), (Post.COORDINATOR,))


def for_backing_up(agency: Agency) -> list[str]:
    """For when those who were paged do not answer: everyone on a shift, and the officers too."""
    return [*of_posts(agency, *Post), *officers(agency)]


def officers(agency: Agency) -> list[str]:
    return _first_found(agency)


def of_posts(agency: Agency, *posts: Post) -> list[str]:
    return [address for shift in serving(agency, *posts) for address in shift.user.addresses]


def report_activation(alert: Alert) -> None:
    """Only of what the desk itself sent: a feed that is relayed could wake them all night."""
    if alert.status == cap.Status.ACTUAL and (writers := set(alert.writers.all())):
        aware = writers | {one.user for one in chain.approvals(alert)}
        leaders = {shift.user for shift in serving(alert.agency, Post.COORDINATOR, Post.EXECUTIVE)}
        unaware = [address for user in leaders - aware for address in user.addresses]
        if unaware and (wanted := news.wanted_at(unaware, alert)):
            notices.tell(alert, wanted, "An alert has gone out")


def _first_found(agency: Agency, *lines: tuple[Post, ...]) -> list[str]:
    """The first line in which anyone can be reached, else the officers, else the same in the agency above."""
    for each in agency.chain():
        for posts in lines:
            if found := of_posts(each, *posts):
                return found
        if found := officers_of(each):
            return found
    return []
