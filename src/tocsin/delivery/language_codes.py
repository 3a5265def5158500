"""An alert for a partner that knows languages by the profile's own codes and not by BCP 47."""

from dataclasses import replace

from tocsin import cap
from tocsin.alerts import lifecycle
from tocsin.directory import channels
from tocsin.directory.models import Channel, Hub


def as_wanted_by(channel: Channel, signed: bytes) -> bytes:
    """The released alert itself, unless the channel asks for the codes. Then it is signed anew."""
    if (channels.readable_settings(channel) or {}).get("language_codes") != "profile":
        return signed
    profile, message = Hub.get().profile, cap.read(signed).alert
    infos = tuple(replace(info, language=profile.own_code_for(info.language)) for info in message.infos)
    return signed if infos == message.infos else lifecycle.signed(replace(message, infos=infos))
