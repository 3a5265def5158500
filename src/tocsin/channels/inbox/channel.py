"""Writes each message to the inbox file."""

from datetime import UTC, datetime
from pathlib import Path

from tocsin.channels.base import AreaSettings, Channel, Limits, Medium, Message, PhoneSettings, TryAgain
from tocsin.channels.fields import DEFAULT_SMS_PARTS, SmsParts
from tocsin.channels.inbox.file import append


class InboxSettings(PhoneSettings, AreaSettings):
    path: Path
    medium: Medium = Medium.SMS
    max_parts: SmsParts = DEFAULT_SMS_PARTS


class Inbox(Channel[InboxSettings]):
    settings_type = InboxSettings

    @property
    def medium(self) -> Medium:
        return self.settings.medium

    @property
    def limits(self) -> Limits:
        return Limits(sms_parts=self.settings.max_parts) if self.medium is Medium.SMS else Limits()

    async def send(self, message: Message) -> None:
        entry = {
            "id": message.id,
            "at": datetime.now(UTC).isoformat(timespec="seconds"),
            "medium": self.medium.value,
            "address": message.address,
            "language": message.language,
            "subject": message.subject,
            "text": message.text,
        }
        try:
            append(self.settings.path.expanduser(), entry)
        except OSError as error:
            raise TryAgain(f"The inbox {self.settings.path} cannot be written: {error.strerror}.") from error

    async def close(self) -> None:
        """The file is open only while a line is written."""
