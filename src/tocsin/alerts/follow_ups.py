"""Ready-made corrections, each one step from a live alert."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import chain, conforming, corrections, drafts, lifecycle, notices
from tocsin.alerts.models import Alert, State
from tocsin.alerts.speech import attaching
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User

# Long enough to reach everyone and be seen, short enough not to linger on public pages.
_CLOSING_LIFE = timedelta(hours=2)


class Kind(models.TextChoices):
    UPDATE = "update", _("Update")
    ALL_CLEAR = "all_clear", _("All clear")
    CANCEL = "cancel", _("Cancel")
    FALSE_ALARM = "false_alarm", _("False alarm")


def offered() -> list[Kind]:
    has_all_clear = Hub.get().profile.permits("responseType", cap.ResponseType.ALL_CLEAR)
    return [kind for kind in Kind if has_all_clear or kind is not Kind.ALL_CLEAR]


def can_correct(user: User, alert: Alert) -> bool:
    is_warning = alert.state == State.RELEASED and alert.msg_type != cap.MsgType.CANCEL
    return is_warning and access.may(user, Right.EDIT, alert.agency)


@transaction.atomic
def begin(user: User, alerts: Iterable[Alert], kind: Kind) -> list[Alert]:
    """Drafts that correct the alerts: one for each status and readership among them, so usually one."""
    if kind not in offered():
        raise lifecycle.WrongState(_("This hub's profile sends no all-clear."))
    alike = defaultdict(list)
    for alert in alerts:
        access.demand(user, Right.EDIT, alert.agency)
        if not can_correct(user, alert):
            raise lifecycle.WrongState(_("Only a warning that is in force can be corrected."))
        m = alert.message
        alike[m.status, m.scope, m.restriction, m.addresses].append(alert)
    return [_unfinished(user, group, kind) or _drafted(user, group, kind) for group in alike.values()]


def _drafted(user: User, alerts: list[Alert], kind: Kind) -> Alert:
    draft = drafts.store(user, _message(user, alerts, kind))
    if kind is not Kind.UPDATE and not access.may(user, Right.WRITE):
        # The words are the profile's, so an approver who only asks for them can still be the second person.
        draft.writers.clear()
        levels = chain.required(draft.agency, draft.message, alerts, timezone.now())
        if chain.rests_on(user, draft, levels):
            notices.tell_officers(draft, f"{user} needs an author to send this for approval")
    return draft


def _unfinished(user: User, alerts: list[Alert], kind: Kind) -> Alert | None:
    """The same draft, if the user began it and has not touched it: a double click makes only one."""
    wanted = _gist(_message(user, alerts, kind))
    theirs = user.agency.alerts.filter(models.Q(writers=user) | models.Q(writers=None))
    untouched = theirs.filter(state=State.DRAFT, version=1, composed=True).exclude(msg_type=cap.MsgType.ALERT)
    recent = untouched.filter(received_at__gt=timezone.now() - timedelta(minutes=1))
    return next((draft for draft in recent if _gist(draft.message) == wanted), None)


def _gist(message: cap.Alert) -> object:
    return message.msg_type, message.references, [info.headline for info in message.infos]


def _message(user: User, alerts: list[Alert], kind: Kind) -> cap.Alert:
    first, new = alerts[0].message, drafts.blank(user.agency)
    # A recording of the old words would contradict the new.
    infos = [info for alert in alerts for info in attaching.without_sound(alert.message).infos]
    if kind is not Kind.UPDATE:
        infos = [] if kind is Kind.CANCEL else [_closing(info, kind, new.sent) for info in infos]
    # Every unexpired forerunner is listed, for receivers that missed one of them.
    named = [a for a in corrections.lineage(alerts) if a in alerts or _ends_with(a, alerts, new.sent)]
    return replace(
        first,
        identifier=new.identifier,
        sender=first.sender if first.sender in drafts.senders(user.agency) else new.sender,
        sent=new.sent,
        msg_type=cap.MsgType.CANCEL if kind in (Kind.CANCEL, Kind.FALSE_ALARM) else cap.MsgType.UPDATE,
        note=first.note if first.status is cap.Status.EXERCISE else "",
        references=tuple(a.message.reference for a in named if access.answers_for(user.agency, a.agency)),
        incidents=tuple(dict.fromkeys(code for alert in alerts for code in alert.message.incidents)),
        infos=tuple(infos),
    )


def _ends_with(forerunner: Alert, alerts: list[Alert], now: datetime) -> bool:
    """Naming one that another live Update continues would end that Update too."""
    live = {later for later in corrections.successors([forerunner]) if later.state == State.RELEASED}
    return forerunner.expires_at > now and live <= set(alerts)


def _closing(info: cap.Info, kind: Kind, now: datetime) -> cap.Info:
    hub = Hub.get()
    words = hub.profile.words_for(info.language, hub.language)
    is_clear = kind is Kind.ALL_CLEAR
    headline, advice = (
        (words.all_clear, words.all_clear_advice)
        if is_clear
        else (words.false_alarm, words.false_alarm_advice)
    )
    closing = replace(
        info,
        response_types=(cap.ResponseType.ALL_CLEAR if is_clear else cap.ResponseType.NONE,),
        urgency=cap.Urgency.PAST,
        severity=cap.Severity.MINOR,
        certainty=cap.Certainty.OBSERVED,
        effective=None,
        onset=None,
        expires=now + _CLOSING_LIFE,
        headline=headline.replace("{event}", info.event),
        description="",
        instruction=advice,
        parameters=(),
        resources=(),
    )
    return conforming.closing_values(hub.profile, info, closing)
