"""What devices read. The payloads are a public interface, described in the manual."""

import json
from collections.abc import Iterable
from urllib.parse import quote

from pydantic import BaseModel

from tocsin import cap
from tocsin.channels import announcements
from tocsin.channels.announcements import Announcement
from tocsin.channels.broadcast import Broadcast
from tocsin.channels.mqtt.settings import MqttSettings
from tocsin.formats import fitting

# Small devices read a whole payload into memory.
_LONGEST_TEXT = 600


class Entry(BaseModel, frozen=True):
    """One thing that one alert says."""

    id: str
    alarm: bool
    status: cap.Status
    type: cap.MsgType
    event: str
    severity: cap.Severity
    urgency: cap.Urgency
    certainty: cap.Certainty
    sent: int
    expires: int
    text: dict[str, str]
    link: str
    gravity: tuple[bool, int, int]


class Record(BaseModel, frozen=True):
    """An entry with the topics that show it, below the prefix."""

    entry: Entry
    topics: tuple[str, ...]


def records(broadcast: Broadcast, settings: MqttSettings, message_id: str) -> list[Record]:
    if broadcast.alert.msg_type is cap.MsgType.CANCEL:
        return []
    return [
        Record(entry=entry(broadcast, one, settings, message_id), topics=shown_on)
        for one in announcements.every(broadcast)
        if (shown_on := _topics(broadcast, settings.served(one.places)))
    ]


def entry(broadcast: Broadcast, one: Announcement, settings: MqttSettings, message_id: str) -> Entry:
    alert = broadcast.alert
    return Entry(
        id=message_id,
        alarm=one.sounds_alarm(settings.alarm_severity),
        status=alert.status,
        type=alert.msg_type,
        event=fitting.shorten(one.event, _LONGEST_TEXT),
        severity=one.severity,
        urgency=one.urgency,
        certainty=one.certainty,
        sent=int(alert.sent.timestamp()),
        expires=int(one.expires_at),
        text={
            language: announcements.sentence(announcements.within(words, _LONGEST_TEXT))
            for language, words in one.words.items()
        },
        link=broadcast.page_url,
        gravity=one.gravity,
    )


def payload(entries: Iterable[Entry]) -> bytes:
    """The gravest first. With none it is empty, which is how MQTT clears a retained topic."""
    ordered = sorted(entries, key=lambda one: (one.alarm, one.gravity, one.sent, one.id), reverse=True)
    if not ordered:
        return b""
    whole = {
        "alarm": ordered[0].alarm,
        "alerts": [one.model_dump(mode="json", exclude={"gravity"}) for one in ordered],
    }
    return json.dumps(whole, ensure_ascii=False, separators=(",", ":")).encode()


def topics_of(records: Iterable[Record]) -> set[str]:
    return {topic for record in records for topic in record.topics}


def _topics(broadcast: Broadcast, codes: set[str]) -> tuple[str, ...]:
    """Practice has topics of its own: the simplest siren sounds on any message at all."""
    branch = "areas" if broadcast.alert.status is cap.Status.ACTUAL else "exercise"
    return tuple(f"{branch}/{quote(code, safe='')}" for code in sorted(codes))
