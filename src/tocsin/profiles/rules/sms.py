"""Whether a headline can be sent within the profile's `[sms]`."""

from collections.abc import Iterator

from tocsin.profiles.rules.base import Fault, Kind, Subject


def headline_fits_sms(subject: Subject, *, with_sender: bool = False) -> Iterator[Fault]:
    """`with_sender` finds only those that the sender's name takes over the limit."""
    if not (limit := subject.profile.sms):
        return
    for path, info in subject.blocks.items():
        text = " ".join((info.headline or info.event).split())
        if with_sender and limit.holds(text):
            text = limit.signature(subject.alert, info, text) + text
        elif with_sender:
            continue
        if not limit.holds(text):
            yield Fault(
                f"{path}/headline", f"{len(text)} characters, and an SMS holds {limit.room_for(text)}"
            )


KINDS: list[Kind] = [headline_fits_sms]
