"""Telling the desk of a village that needs a person."""

import textwrap

from tocsin import cap
from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.errors import some_of
from tocsin.villages import calls, parties
from tocsin.villages.models import Answer

MISUNDERSTOOD = "A village has MISUNDERSTOOD"
HELP = "A village needs HELP"
CALL_ME = "A village asks for a call"
WROTE = "A village wrote back"
_SILENT = "Call these silent villages"
_MOST_NAMED = 4


def tell(answer: Answer, subject: str, detail: str) -> None:
    numbers = calls.numbers(parties.of_answers([answer])[answer.key])
    whom = " ".join([_short(answer.name), *(number.phone for number in numbers[:1])])
    _send(answer.alert, subject, whom, f"{answer.pk}/", detail)


def tell_of_silence(alert: Alert, answers: list[Answer], *, are_all: bool) -> None:
    names = [_short(answer.name) for answer in answers]
    whom = (
        some_of(names, at_most=_MOST_NAMED)
        if are_all
        else f"{', '.join(names[:_MOST_NAMED])} and any others listed"
    )
    _send(alert, _SILENT, whom, "", "")


def board_path(alert: Alert) -> str:
    return f"{alert.console_path}villages/"


def _send(alert: Alert, subject: str, whom: str, page: str, detail: str) -> None:
    """The link comes before the detail, so that an SMS which must be cut keeps it."""
    practice = "" if alert.status == cap.Status.ACTUAL else f"{alert.status.upper()}. "
    text = f"{whom}. {Hub.get().url}{board_path(alert)}{page} {detail}"
    notices.send(on_call.for_paging(alert.agency), practice + subject, text.strip(), alert=alert)


def _short(name: str) -> str:
    return textwrap.shorten(name, 50, placeholder="...")
