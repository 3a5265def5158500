"""One Apprise service. Every call blocks."""

import logging
import re
from contextvars import ContextVar
from typing import Any

import apprise

from tocsin.channels.base import Refused, TryAgain
from tocsin.channels.http import may_have_acted

# These judge the post itself. Chat services also answer 400 to a wrong room, which can be mended.
_FINAL_STATUSES = frozenset({413, 422})
_STATUS = re.compile(r"\b(?:error|status|code)[=: ]+([1-5]\d\d)\b", re.IGNORECASE)
_NEVER_CONNECTED = {
    "Connection refused": "connection refused",
    "NameResolutionError": "its name was not found",
    "ConnectTimeout": "connecting took too long",
    "CERTIFICATE_VERIFY_FAILED": "its certificate is not trusted",
    "NewConnectionError": "the connection failed",
}
# Elsewhere, what stands in the place of a URL's host is often a token, which must not be looked up.
_SELF_HOSTED = frozenset(
    {"Form", "Gotify", "JSON", "Mastodon", "Matrix", "Mattermost", "Rocket.Chat", "XML", "ntfy"}
)
_HOSTED = {
    "BlueSky": "bsky.social",
    "Discord": "discord.com",
    "Slack": "slack.com",
    "Telegram": "api.telegram.org",
    "Twitter": "api.twitter.com",
    "WhatsApp": "graph.facebook.com",
    "ntfy": "ntfy.sh",
}

_log: ContextVar[list[logging.LogRecord] | None] = ContextVar("apprise_log", default=None)


def _keep_from_the_log(record: logging.LogRecord) -> bool:
    if (kept := _log.get()) is not None:
        kept.append(record)
    return False


# These libraries log URLs, which hold the secrets. Apprise's lines are read here alone, for the cause.
for _name in ("urllib3", "oauthlib", "requests_oauthlib"):
    logging.getLogger(_name).setLevel(logging.ERROR)
_logger = logging.getLogger("apprise")
_logger.setLevel(logging.DEBUG)
_logger.addFilter(_keep_from_the_log)
_logger.propagate = False


class Service:
    def __init__(self, url: str, timeout: float = 10) -> None:
        """Raises ValueError if Apprise cannot use the URL. It connects to nothing."""
        asset = apprise.AppriseAsset(app_id="Tocsin", app_desc="Tocsin", image_url_mask="", image_url_logo="")
        self._plugin: Any = apprise.Apprise.instantiate(url, asset=asset)
        if self._plugin is None:
            raise ValueError("Apprise cannot use the URL.")
        self._timeout = timeout
        self._plugin.socket_connect_timeout, self._plugin.socket_read_timeout = timeout * 0.8, timeout
        self._plugin.redirects = False  # A redirected POST becomes a GET, whose success means nothing.
        self.name = str(self._plugin.service_name)
        self.most_characters: int = self._plugin.body_maxlen
        self.title_characters: int = self._plugin.title_maxlen

    @property
    def server(self) -> tuple[str, int] | None:
        """Where posts go, if that is known."""
        plugin = self._plugin
        if (
            self.name in _SELF_HOSTED
            and plugin.host
            and getattr(plugin, "mode", "") not in ("cloud", "t2bot")
        ):
            return plugin.host.strip("[]"), plugin.port or (443 if plugin.secure else 80)
        return (_HOSTED[self.name], 443) if self.name in _HOSTED else None

    def post(self, title: str, body: str) -> None:
        sender = apprise.Apprise()
        sender.add(self._plugin)
        _log.set(log := list[logging.LogRecord]())
        result = sender.notify(body, title, body_format=apprise.NotifyFormat.TEXT)
        result.close()
        if not result:
            raise self._failure([(record.levelname, record.getMessage()) for record in log])

    def silence(self) -> TryAgain:
        return TryAgain(f"{self.name} did not answer in {self._timeout:g} s.", maybe_sent=True)

    def _failure(self, log: list[tuple[str, str]]) -> TryAgain | Refused:
        """Apprise gives the cause only in its log, whose own words are never passed on."""
        if found := _STATUS.search(" ".join(line for level, line in log if level != "DEBUG")):
            status, cause = int(found[1]), f"{self.name} answered {found[1]}."
            is_final = status in _FINAL_STATUSES
            return Refused(cause) if is_final else TryAgain(cause, maybe_sent=may_have_acted(status))
        trouble = " ".join(line for _, line in log if "Exception" in line)
        for sign, why in _NEVER_CONNECTED.items():
            if sign in trouble:
                return TryAgain(f"{self.name} cannot be reached: {why}.")
        if "timed out" in trouble:
            return self.silence()
        return TryAgain(f"{self.name} hung up, or did not take the post.", maybe_sent=True)
