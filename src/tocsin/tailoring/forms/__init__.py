"""The forms that one alert can be rendered in, with no hub. A new form is a function and a line here."""

from collections.abc import Callable
from functools import partial

from tocsin.profiles.ipaws.settings import LONG_TEXT, SHORT_TEXT
from tocsin.tailoring.forms import broadcast, short_message, signals, speech
from tocsin.tailoring.forms.base import Order, Rendered

__all__ = ["FORMS", "Order", "Rendered"]

FORMS: dict[str, Callable[[Order], Rendered]] = {
    "sms": short_message.text,
    "speech": speech.audio,
    "wea90": partial(broadcast.wea_text, parameters=[SHORT_TEXT]),
    "wea360": partial(broadcast.wea_text, parameters=[LONG_TEXT, SHORT_TEXT]),
    "eas-text": broadcast.eas_text,
    "same-header": broadcast.same_header,
    "same-wav": signals.same_wav,
    "cell-broadcast": signals.cell_pages,
}
