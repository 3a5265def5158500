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
        _reaches(info.severity, category.min_severity)
        and _reaches(info.urgency, category.min_urgency)
        and _reaches(info.certainty, category.min_certainty)
    )


def _reaches(level: cap.Severity | cap.Urgency | cap.Certainty, threshold: str) -> bool:
    """Unknown always passes."""
    return not threshold or level.rank == 0 or level.rank >= type(level)(threshold).rank
