"""What the hub's profile says of an alert, and what follows from it."""

from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext as _

from tocsin import cap, profiles
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.profiles import places


def on_arrival(message: cap.Alert) -> tuple[cap.Alert, list[cap.Finding]]:
    """The alert as this hub takes it. Raises CapError only where a rule says that it refuses."""
    profile, findings = Hub.get().profile, []
    if profile.public_as_restricted and message.scope is cap.Scope.PUBLIC:
        message = replace(message, scope=cap.Scope.RESTRICTED, restriction=profile.default_group)
        why = f'This hub warns no public. The alert goes on as Restricted to "{profile.default_group}".'
        findings.append(cap.Finding(cap.Level.WARNING, "scope-narrowed", "/alert/scope", why))
    findings += profiles.check(profile, message)
    if refusals := profiles.refusals(profile, findings):
        raise cap.CapError(dict.fromkeys([*refusals, *findings]))
    return message, findings


def in_console(message: cap.Alert, *, composed: bool, verbatim: bool) -> list[cap.Finding]:
    """CAP's findings and the profile's."""
    profile = Hub.get().profile
    findings = [*places.unless_named(profile, message, cap.check(message)), *profiles.check(profile, message)]
    types = {typed[1].code for info in message.infos if (typed := profile.message_type_of(info))}
    is_own_warning = composed and not verbatim and message.msg_type is cap.MsgType.ALERT
    if is_own_warning and profile.drafts.relayed_type in types:
        why = _("This event is only for another body's own words. Begin with “Relay word for word”.")
        findings.append(cap.Finding(cap.Level.ERROR, "not-relayed", "/alert/info/event", why))
    return findings


def blocking(alert: Alert, findings: Iterable[cap.Finding], originals: Iterable[Alert]) -> list[cap.Finding]:
    """The errors that stop an officer from sending it onward.

    Our own alerts must be sound. One from elsewhere goes out with whatever faults it can bear, and so does
    our correction of it: it has to follow its original's scope and languages, whatever the profile wants.
    """
    profile = Hub.get().profile
    errors = [finding for finding in findings if finding.level is cap.Level.ERROR]
    refusals = profiles.refusals(profile, errors)
    if not alert.composed:
        return refusals
    inherited = {
        finding.code
        for original in originals
        for finding in profiles.check(profile, original.message)
        if finding.level is cap.Level.ERROR
    }
    return [error for error in errors if error.code not in inherited or error in refusals]
