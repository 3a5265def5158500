"""Beginning and editing alerts in the console."""

import uuid
from dataclasses import replace
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority, conforming, intake, review, timing
from tocsin.alerts.models import Alert, Content, State, key_of
from tocsin.alerts.speech import attaching
from tocsin.audit import log
from tocsin.cap.times import exact_time, format_time
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import ANY, Agency, Hub, User
from tocsin.errors import Problem
from tocsin.profiles import blanks

EDITABLE = (State.DRAFT, State.HELD)
_OF_THE_EVENT = timedelta(days=30)  # A time further off is history, such as that of a record flood.


def blank(agency: Agency) -> cap.Alert:
    """A real alert, public where the profile permits, with a new identifier and as yet nothing to say."""
    message = cap.Alert(
        identifier=str(uuid.uuid4()),
        sender=senders(agency)[0],
        sent=intake.now_in_hub_zone(),
        status=cap.Status.ACTUAL,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
    )
    return conforming.within_reach(message)


def senders(agency: Agency) -> list[str]:
    """What the agency can sign as. One that may use any sender gets a name from the hub's address."""
    # CAP allows no space in a sender. One is listed only so that the agency's own system is let in.
    named = [sender for sender in agency.senders if sender != ANY and " " not in sender]
    return named or [f"{'-'.join(agency.code.split())}@{urlsplit(Hub.get().url).hostname}"]


def afresh(message: cap.Alert, agency: Agency) -> cap.Alert:
    """A new alert that says the same, with its times moved on. For copies and presets."""
    new = blank(agency)
    return replace(
        conforming.within_reach(moved_to(message, new.sent)),
        identifier=new.identifier,
        sender=message.sender if message.sender in agency.senders else new.sender,
        msg_type=cap.MsgType.ALERT,
        references=(),
        incidents=(),
    )


def moved_to(message: cap.Alert, sent: datetime) -> cap.Alert:
    """With the times among its parameters too, such as a wave's arrival, and in its prepared wording."""
    then, profile = timing.usable(message.sent), Hub.get().profile

    def moved(moment: datetime | None) -> datetime | None:
        return moment and sent + (timing.usable(moment) - then)

    def parameter(one: cap.NamedValue) -> cap.NamedValue:
        moment = exact_time(one.value.strip())
        if moment is None or abs(moment - then) > _OF_THE_EVENT:
            return one
        return one._replace(value=format_time(sent + (moment - then)))

    def block(info: cap.Info) -> cap.Info:
        info = replace(
            blanks.reopened(profile, info),
            effective=moved(info.effective),
            onset=moved(info.onset),
            expires=moved(info.expires),
            parameters=tuple(map(parameter, info.parameters)),
        )
        return blanks.filled(profile, info)

    return replace(message, sent=sent, infos=tuple(map(block, message.infos)))


@transaction.atomic
def create(user: User, message: cap.Alert, *, verbatim: bool = False) -> Alert:
    """A draft of the user's agency. With `verbatim`, the texts that it has now can never be changed."""
    access.demand(user, Right.WRITE)
    return store(user, message, verbatim=verbatim)


def store(user: User, message: cap.Alert, *, verbatim: bool = False, composed: bool = True) -> Alert:
    """For a caller that has checked the user's right to begin it. Sending it onward is checked anew."""
    message = conforming.conformed(attaching.without_clips(message), user)
    alert = Alert(agency=user.agency, composed=composed, verbatim=verbatim, key=key_of(message.reference))
    intake.describe(alert, message, [])
    Content.objects.create(alert=alert, message=cap.to_json(message))
    alert.writers.add(user)
    log.record(user.actor, "alert.drafted", str(alert.pk))
    return alert


def relay(user: User, xml: bytes) -> intake.Submission:
    """A draft of someone else's CAP. It keeps its sender, identifier and time, and every word."""
    access.demand(user, Right.WRITE)
    with transaction.atomic():
        submission = intake.submit(xml, user.agency, actor=user.actor, as_draft=True)
        if submission.is_new:
            submission.alert.writers.add(user)
    return submission


def save(alert: Alert, user: User, message: cap.Alert, *, version: int) -> None:
    """Stores an edit of a draft or held alert. Raises `review.Stale` rather than overwrite another's."""
    authority.demand_edit(user, alert)
    with review.acting_on(alert, version, *EDITABLE):
        before = alert.message
        message = replace(message, identifier=before.identifier, sent=before.sent)
        if alert.composed:
            message = _with_fixed_parts(message, before)
        if message == before:
            return
        _check_kept(alert, before, message)
        alert.version += 1
        causes = map(cap.Finding.from_dict, alert.findings) if alert.state == State.HELD else ()
        intake.describe(alert, message, causes)
        Content.objects.filter(alert=alert).update(message=cap.to_json(message))
        alert.writers.add(user)
        log.record_once(user.actor, "alert.edited", str(alert.pk))


def _with_fixed_parts(message: cap.Alert, before: cap.Alert) -> cap.Alert:
    fixed = Hub.get().profile.drafts
    codes = (*(code for code in fixed.codes if code not in message.codes), *message.codes)
    return replace(message, codes=codes, sender=before.sender if fixed.sender else message.sender)


def _check_kept(alert: Alert, before: cap.Alert, after: cap.Alert) -> None:
    languages = {info.language for info in before.infos}
    if alert.verbatim and _texts(before) != {text for text in _texts(after) if text[0] in languages}:
        raise Problem(_("This alert is relayed word for word, so its texts cannot be changed."))
    if before.msg_type is not cap.MsgType.ALERT and before.status is not after.status:
        raise Problem(_("A correction is as real as the alert that it corrects. That cannot be changed."))
    if alert.state == State.HELD and timing.last_expiry(after) <= intake.now_in_hub_zone():
        raise Problem(
            _("That end has passed, and would close the alert for good. Check the day and the hour.")
        )
    if not alert.composed and (before.sender, before.status) != (after.sender, after.status):
        raise Problem(_("The sender and status of an alert that came from elsewhere cannot be changed."))


def _texts(message: cap.Alert) -> set[tuple[str, str, str]]:
    return {
        (info.language, part, text)
        for info in message.infos
        for part in ("headline", "description", "instruction")
        if (text := " ".join(getattr(info, part).split()))
    }
