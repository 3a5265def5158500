"""What each category of recipient wants to hear of."""

from tocsin import cap
from tocsin.directory.models import Category, fold
from tocsin.profiles import Profile
from tocsin.tailoring.kinds import Kind


def takes_part(category: Category, message: cap.Alert, profile: Profile) -> bool:
    return category.exercises or (message.status is cap.Status.ACTUAL and profile.is_for_the_public(message))


def wants(category: Category, info: cap.Info, kind: Kind) -> bool:
    if category.events and kind.names.isdisjoint(map(fold, category.events)):
        return False
    return (
        info.severity.reaches(category.min_severity)
        and info.urgency.reaches(category.min_urgency)
        and info.certainty.reaches(category.min_certainty)
    )
