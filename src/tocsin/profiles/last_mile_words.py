"""The words of a responder's page, reminders and replies."""

from tocsin.profiles.files import Table, Text


class Keywords(Table):
    """What an SMS may say in place of 1, 2, 3 and 4."""

    received: tuple[Text, ...]
    activated: tuple[Text, ...]
    help: tuple[Text, ...]
    call_me: tuple[Text, ...]


class LastMile(Table):
    listen: Text
    plan: Text
    no_plan: Text
    which_hazard: Text
    which_priority: Text
    unsure: Text
    send: Text
    right: Text
    wrong: Text
    activated: Text
    help: Text
    call_me: Text
    desk_told: Text
    replaced: Text
    ended: Text
    reminder: Text
    unanswered: Text
    reply: Text
    menu: Text
    carry: Text
    reply_when_told: Text
    carried: Text
    cannot_carry: Text
    reached: Text
    keywords: Keywords
