"""The words of responders' reports and of check-ins."""

from tocsin.profiles.files import Table, Text


class Keywords(Table):
    report: tuple[Text, ...]  # What an SMS may begin with.
    here: tuple[Text, ...]  # What answers a check-in.


class FieldWords(Table):
    title: Text
    act_first: Text
    which_hazard: Text
    other: Text
    describe: Text
    in_danger: Text
    send: Text
    empty: Text
    too_long: Text
    refused: Text
    keep_link: Text
    withdrawn: Text
    confirm: Text
    confirmed: Text
    too_late: Text
    # The rest also go by SMS.
    thanks: Text
    held: Text
    how_by_sms: Text
    how_by_page: Text
    check_in: Text
    reply_here: Text
    keywords: Keywords
