"""STOP and START. They hold whether or not sign-up is on, and for any number."""

import re
import unicodedata
from datetime import timedelta

from tocsin.delivery.models import Incoming
from tocsin.directory import addresses
from tocsin.directory.models import Hub, Recipient, fold
from tocsin.profiles import site_words
from tocsin.signup import letters, limits, subscribers

_ANSWER_LIFE = timedelta(minutes=30)


def stop_or_start(incoming: Incoming) -> bool:
    """Only a whole reply counts: "the water will not stop" must not end anyone's warnings."""
    hub, text = Hub.get(), _bare(incoming.text)
    if text in _replies("stop_replies", hub):
        is_news, answer = subscribers.stop([incoming.address], by_reply=True), "stopped_message"
    elif text in _replies("start_replies", hub):
        is_news, answer = subscribers.start([incoming.address]), "started_message"
    else:
        return False
    holder = Recipient.objects.filter(addresses__value=incoming.address).order_by("pk").first()
    if is_news and holder and not (limit := limits.of_answers_to(incoming.address)).is_reached:
        limit.note()
        medium = addresses.likely_medium(incoming.address)
        letters.send(medium, incoming.address, holder.language or hub.language, [answer], _ANSWER_LIFE)
    return True


def _replies(key: str, hub: Hub) -> set[str]:
    folders = hub.profile.folders
    lists = (site_words.of(folders, language)[key] for language in site_words.languages(folders))
    return {_bare(word) for words in lists for word in re.split("[,،]", words)} - {""}


def _bare(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text)
    return fold("".join(c for c in plain if unicodedata.category(c)[0] in "LMN" or c.isspace()))


HANDLERS = [stop_or_start]
