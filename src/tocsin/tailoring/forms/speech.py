"""An alert as it would be heard."""

from tocsin import cap, profiles
from tocsin.errors import Problem
from tocsin.formats import speech
from tocsin.profiles import narration
from tocsin.tailoring.forms.base import Order, Rendered


def audio(order: Order) -> Rendered:
    """A WAV file: the recording that the alert carries, else its script in espeak-ng's voice."""
    profile, info, engine = profiles.load(order.profile_name), order.block(), speech.Engine()
    remarks = order.language_remarks(info.language)
    try:
        recording = speech.embedded(info) if len(order.blocks()) == 1 else None
    except Problem as problem:
        recording = None
        remarks.append(f"The alert's own recording is not used. {problem}")
    if recording is None:
        text = narration.script(profile, order.alert, info.language)
        return Rendered(narration.spoken(profile, text, info.language, engine), remarks)
    if order.alert.status is not cap.Status.ACTUAL:
        recording = narration.marked(profile, recording, info.language, engine)
    return Rendered(recording, [*remarks, "This is the alert's own recording."])
