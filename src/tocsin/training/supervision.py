"""Who keeps whose training record, and how they are told things."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from tocsin.alerts import notices
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User

SUPERVISING = (Right.GRANT, Right.MANAGE)


def supervises(by: User, user: User) -> bool:
    """Coordinators and administrators do, in their agency and below it. Nobody supervises themselves."""
    return by != user and any(access.may(by, right, user.agency) for right in SUPERVISING)


def demand(by: User, user: User) -> None:
    if not supervises(by, user):
        raise access.NotAllowed(
            _("That is for a coordinator or administrator other than the user concerned.")
        )


def supervisors_of(user: User) -> list[User]:
    """The nearest coordinators, else the nearest administrators."""
    for right in SUPERVISING:
        for agency in user.agency.chain():
            if found := [other for other in agency.users.all() if other != user and access.may(other, right)]:
                return found
    return []


def tell(addresses: Iterable[str], subject: str, path: str, text: str = "") -> None:
    """The link comes first, so that an SMS which must be cut keeps it."""
    if reachable := list(filter(None, addresses)):
        notices.send(reachable, subject, f"{Hub.get().url}/console/training/{path} {text}".strip())
