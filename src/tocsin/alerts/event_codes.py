"""Authority by event code, where a profile says that other systems act on the code and not on the name."""

from dataclasses import replace

from tocsin import cap
from tocsin.directory.models import fold
from tocsin.profiles import Profile


def carried(info: cap.Info, profile: Profile) -> list[cap.NamedValue]:
    """The block's codes in the schemes that authority follows, spelled as the profile has them."""
    schemes = {fold(scheme): scheme for scheme in profile.authority_codes}
    return [
        cap.NamedValue(schemes[fold(name)], value.strip().upper())
        for name, value in info.event_codes
        if fold(name) in schemes and value.strip()
    ]


def alone(info: cap.Info, code: cap.NamedValue) -> cap.Info:
    """The block with nothing but that code to say what it warns of, so that no name can vouch for it."""
    return replace(info, event=code.value, event_codes=(code,))
