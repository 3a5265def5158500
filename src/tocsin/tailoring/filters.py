"""What each category of recipient wants to hear of."""

from tocsin import cap
from tocsin.alerts.targeting import Bulletin
from tocsin.directory.models import Category, fold


def takes_part(category: Category, message: cap.Alert) -> bool:
    return message.status is cap.Status.ACTUAL or category.exercises


def wants(category: Category, bulletin: Bulletin) -> bool:
    info = bulletin.infos[0]
    if category.events and not bulletin.events.intersection(map(fold, category.events)):
        return False
    return (
        info.severity.reaches(category.min_severity)
        and info.urgency.reaches(category.min_urgency)
        and info.certainty.reaches(category.min_certainty)
    )
