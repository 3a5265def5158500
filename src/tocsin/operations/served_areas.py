"""A slip in a channel's `areas` keeps its sirens silent, while its probes and tests all pass."""

from tocsin.channels.announcements import ServingSettings
from tocsin.directory import channels
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Channel


def unknown(row: Channel) -> list[str]:
    """The codes that it serves and that no place has."""
    channel = channels.usable(row)
    if channel is None or not isinstance(settings := channel.settings, ServingSettings):
        return []
    gazetteer = Gazetteer()
    found = gazetteer.codes(gazetteer.by_codes(settings.area_list).values())
    served = {code.casefold() for code in settings.served(found)}
    return [code for code in settings.area_list if code.casefold() not in served]
