"""Posts each alert to one social or chat service. With one to a channel, a retry repeats on no other."""

import asyncio
from contextlib import suppress

from pydantic import Field, SecretStr, field_validator

from tocsin.channels import announcements
from tocsin.channels.announcements import ServingSettings
from tocsin.channels.apprise import posts
from tocsin.channels.apprise.posts import Post
from tocsin.channels.apprise.service import Service
from tocsin.channels.base import Channel, Medium, Message, TryAgain, reveal, variable_named_by
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.fields import Secret
from tocsin.channels.network import why_unreachable
from tocsin.profiles.files import Language

_ANY_LENGTH = 100_000


class AppriseSettings(ServingSettings):
    url: Secret
    language: Language | None = None
    max_characters: int | None = Field(default=None, ge=140)
    concurrency: int = Field(default=1, ge=1, le=500)  # A Cancel must not overtake its alert.
    timeout: float = Field(default=30, gt=0)

    @field_validator("url")
    @classmethod
    def _names_a_service(cls, url: SecretStr) -> SecretStr:
        try:
            if variable_named_by(url) is None:
                Service(url.get_secret_value())
        except ValueError:
            raise ValueError('must be one URL that Apprise knows, as in "tgram://TOKEN/CHAT"') from None
        return url


class Apprise(Channel[AppriseSettings]):
    settings_type = AppriseSettings

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    @property
    def can_probe(self) -> bool:
        with suppress(TryAgain):
            return self._service().server is not None
        return True  # The probe will name the variable.

    def declines(self, broadcast: Broadcast) -> str:
        return self.settings.why_not(broadcast)

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        try:
            service = self._service()
        except TryAgain:  # Only the process that sends need have the variable.
            service = None
        post = self._post(broadcast, service)
        label = f"Post to {service.name}" if service else "Post, before the service's own limit"
        shown = [Shown(label + ", cut to fit" * post.is_cut, post.body, post.languages[0])]
        told = announcements.told(broadcast, self.settings, self.settings.language)
        if left_out := [language for language in told if language not in post.languages]:
            shown.append(Shown("Languages that do not fit", ", ".join(left_out)))
        return shown

    async def send(self, message: Message) -> None:
        broadcast = self.carried(message)
        service = await asyncio.to_thread(self._service)
        post = self._post(broadcast, service)
        try:
            await asyncio.wait_for(
                asyncio.to_thread(service.post, post.title, post.body), self.settings.timeout
            )
        except TimeoutError:
            raise service.silence() from None

    async def probe(self) -> None:
        """Apprise can do nothing but post, so this only connects to the service's server."""
        service = await asyncio.to_thread(self._service)
        if server := service.server:
            try:
                _, writer = await asyncio.wait_for(asyncio.open_connection(*server), self.settings.timeout)
            except OSError as error:
                raise TryAgain(f"{service.name} cannot be reached: {why_unreachable(error)}.") from None
            writer.close()

    async def close(self) -> None:
        """Nothing is kept open."""

    def _service(self) -> Service:
        try:
            return Service(reveal(self.settings.url), self.settings.timeout)
        except ValueError:
            name = variable_named_by(self.settings.url)
            raise TryAgain(f"{name} does not hold a URL that Apprise knows.") from None

    def _post(self, broadcast: Broadcast, service: Service | None) -> Post:
        room = min(
            self.settings.max_characters or _ANY_LENGTH, service.most_characters if service else _ANY_LENGTH
        )
        told = announcements.told(broadcast, self.settings, self.settings.language)
        return posts.compose(told, broadcast.page_url, room, service.title_characters if service else 0)
