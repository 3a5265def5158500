"""The rules of behaviour: publishing a version, and signing it."""

import hashlib

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User, fold
from tocsin.directory.users import BadDetail
from tocsin.errors import Problem
from tocsin.training.models import Rules

MOST_CHARACTERS = 20_000


def starter() -> str:
    """What the form offers for the first version. Nobody is bound by it until it is published."""
    return "\n\n".join(
        [
            _("I use the hub for my agency's warning work and for nothing else."),
            _("I sign in only as myself. I keep my password, codes and keys from everyone, colleagues too."),
            _("I lock my screen when I leave it, and use only the devices that my agency has approved."),
            _("I follow my agency's procedures for watching sources, being on call, writing and releasing."),
            _("I approve only what I have read in full, and only if I would send it myself."),
            _("I practise only in the practice space or in a drill, and I do so every month."),
            _("I attend refresher training before my certificate lapses."),
            _("I keep recipients' names and addresses private, and use them only to warn."),
            _("If an alert is wrong I correct it first. Then I report it, like any misuse or lost device."),
            _("I give a full account of what I did whenever I have used the hub to warn."),
            _("I know that my acts are logged, and that breaking these rules can cost me my authority."),
        ]
    )


def in_force() -> Rules | None:
    return Rules.objects.order_by("version").last()


@transaction.atomic
def publish(text: str, *, replacing: int, by: User) -> Rules:
    """`replacing` is the version that the editor saw, or 0. Everyone is then asked to sign anew."""
    access.demand(by, Right.CONFIGURE)
    text, latest = text.replace("\r\n", "\n").strip(), in_force()
    if latest and text == latest.text:
        raise BadDetail("text", _("These are the rules in force already."))
    if replacing != (latest.version if latest else 0):
        raise Problem(_("Someone has published a newer version. Copy your text, and read theirs first."))
    rules = Rules.objects.create(version=replacing + 1, text=text, published_by=by)
    log.record(by.actor, "rules.published", f"rules:{rules.version}", _digest(rules))
    return rules


@transaction.atomic
def sign(user: User, *, version: int, name: str) -> None:
    rules = in_force()
    if rules is None or rules.version != version:
        raise Problem(_("The rules have changed since you opened them. Read them again."))
    if fold(name) != fold(str(user)):
        raise BadDetail("name", _("Type your name as the hub has it: %s.") % user)
    if rules.signatures.get_or_create(user=user, defaults={"name": name})[1]:
        log.record(user.actor, "rules.signed", user.actor, f"Version {version}, {_digest(rules)}")


def _digest(rules: Rules) -> str:
    return f"SHA-256 {hashlib.sha256(rules.text.encode()).hexdigest()}"
