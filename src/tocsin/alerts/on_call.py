"""Who is told when the hub itself needs someone."""

from tocsin.alerts import notices
from tocsin.directory.models import Agency


def addresses() -> list[str]:
    return [
        address for agency in Agency.objects.filter(parent=None) for address in notices.officers_of(agency)
    ]
