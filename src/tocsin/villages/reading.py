"""An alert as the holder of a personal link reads and hears it."""

from functools import cached_property

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert
from tocsin.alerts.speech import recordings
from tocsin.delivery import links
from tocsin.delivery.models import Delivery
from tocsin.directory.models import Hub, Recipient
from tocsin.errors import Problem
from tocsin.formats import locales
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import content, kinds, wording
from tocsin.tailoring.content import Item
from tocsin.villages import visits


class Reading:
    def __init__(self, delivery: Delivery, asked: str) -> None:
        """`asked` is another of the alert's languages, if they chose one."""
        self.hub, self.messages = Hub.get(), visits.messages_of(delivery)
        # Their old link opens an Update that changed nothing for them, or that they are still to carry.
        alert = self.messages[0].answer.alert if self.messages else delivery.plan.alert
        assert alert is not None
        self.alert: Alert = alert
        self._theirs = Delivery.objects.filter(address=delivery.address, medium=delivery.medium, reminder=0)
        later = self._theirs.filter(plan__alert=alert).first() if alert != delivery.plan.alert else None
        self.variant = (later or delivery).variant
        self._infos = alert.message.infos if self.variant.in_scope else ()
        self._offered = list(dict.fromkeys(info.language for info in self._infos))
        own = (
            Recipient.objects.filter(pk=delivery.recipient_id or 0).values_list("language", flat=True).first()
        )
        self.language = asked if asked in self._offered else own or delivery.variant.language

    @cached_property
    def items(self) -> list[Item]:
        """What concerns their village, in whatever language it has; then all the rest that is in theirs."""
        told = self.messages[0].answer.told if self.messages and self._infos else []
        ours = [
            max(one["blocks"], key=lambda n: self._fit(self._infos[n].language))
            for one in told
            if one["blocks"]
        ]
        covered = {position for one in told for position in one["blocks"]}
        rest = [
            n for n, info in enumerate(self._infos) if n not in covered and info.language == self._written
        ]
        items = [self._item(self._infos[position]) for position in (*ours, *rest)]
        if self.alert.msg_type != cap.MsgType.CANCEL:
            return items
        said = content.said_in(one.message for one in corrections.lineage(self.alert.corrects.all()))
        return [content.as_cancelled(item, said) for item in items]

    @property
    def files(self) -> list[cap.Resource]:
        """Maps and the like. Sound has its own player, and a Cancel's files may be the warning's."""
        infos = [item.info for item in self.items if item.info and self.alert.msg_type != cap.MsgType.CANCEL]
        listed = {resource.uri: resource for info in infos for resource in info.resources}
        return [resource for resource in listed.values() if not resource.mime_type.startswith("audio/")]

    @property
    def note(self) -> str:
        return self.alert.message.note if self.variant.in_scope else ""

    @property
    def other_languages(self) -> dict[str, str]:
        return {tag: _own_name(tag) for tag in self._offered if tag != self._written}

    @cached_property
    def spoken(self) -> str:
        """The language of its sound; empty if there is none."""
        if self._written and not recordings.playable(self.alert, self._written):
            try:
                self.hub.engine.speaker(self._written)
            except Problem:
                return ""
        return self._written

    @cached_property
    def newer_path(self) -> str:
        """Their own link to the last correction, which may not be public."""
        later = corrections.successors([self.alert])
        newest = self._theirs.filter(plan__alert__in=later).order_by("pk").last()
        return wording.personal_link("", links.personal_token(newest.pk)) if newest else ""

    @cached_property
    def _written(self) -> str:
        return max(self._offered, key=self._fit, default="")

    def _fit(self, offered: str) -> list[int]:
        return [closeness(tag, offered) for tag in (self.language, self.hub.language)]

    def _item(self, info: cap.Info) -> Item:
        message = self.alert.message
        kind = kinds.kind(
            self.hub.profile.hazard_of(info), None, set(), ends=kinds.stands_down(message, info)
        )
        area = ", ".join(dict.fromkeys(area.description for area in info.areas))
        return content.item(message, info, kind, area, info.language, self.hub)


def _own_name(tag: str) -> str:
    locale = locales.find(tag.partition("-")[0])
    return (locale and locale.display_name) or tag
