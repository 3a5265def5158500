"""A folder that holds the files of the alerts in force, each until it is corrected or expires."""

import asyncio
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from tocsin.channels import dropping
from tocsin.channels.announcements import key, stamp
from tocsin.channels.base import TryAgain
from tocsin.channels.broadcast import Broadcast

TEST_FILE = "tocsin.test"
_SWEEP_SECONDS = 5


def stem(broadcast: Broadcast, label: str) -> str:
    """A file's name says whose it is and when it ends, so nothing else need remember that."""
    end = datetime.fromtimestamp(broadcast.expires_at, UTC)
    return f"{stamp(broadcast.alert.sent)}-{label}-{key(broadcast.alert)}-until-{stamp(end)}"


class Shelf:
    def __init__(self, folder: Path, timeout: float, *, label: str, ending: str) -> None:
        """`label` and `ending` are patterns of those parts of a name. No other file is ever touched."""
        self._folder, self._timeout = folder, timeout
        moment = r"\d{8}T\d{6}Z"
        self._ours = re.compile(
            rf"{moment}-{label}-(?P<key>[0-9a-f]{{16}})-until-(?P<end>{moment})\.{ending}"
        )
        self._expected: set[str] = set()
        self._turn = asyncio.Lock()

    @contextmanager
    def expecting(self, broadcast: Broadcast) -> Iterator[None]:
        """While its files are made. Speech is slow, and a correction may come before them."""
        self._expected.add(own := key(broadcast.alert))
        try:
            yield
        finally:
            self._expected.discard(own)

    async def leave(self, broadcast: Broadcast, files: Mapping[str, bytes]) -> bool:
        """In their order. False if the alert is no longer expected, having been corrected."""
        async with self._turn:
            if key(broadcast.alert) not in self._expected:
                return False
            for number, (name, content) in enumerate(files.items()):
                try:
                    await self.drop(name, content)
                except TryAgain as failure:
                    raise TryAgain(str(failure), maybe_sent=failure.maybe_sent or number > 0) from None
            return True

    async def withdraw_earlier(self, broadcast: Broadcast) -> None:
        corrected = {key(one.alert) for one in broadcast.earlier}
        async with self._turn:
            self._expected -= corrected
            await self._in_time(lambda: self._remove(corrected))

    async def drop(self, name: str, content: bytes) -> None:
        await self._in_time(lambda: dropping.drop(self._folder, name, content))

    async def check(self) -> None:
        await self._in_time(lambda: dropping.check(self._folder))

    async def sweep_forever(self) -> None:
        while True:
            with suppress(TryAgain):  # The probe tells of a folder that is gone.
                await asyncio.to_thread(self._remove)
            await asyncio.sleep(_SWEEP_SECONDS)

    def _remove(self, keys: Collection[str] = ()) -> None:
        """The files of the alerts with these keys, and any that have expired."""
        now = stamp(datetime.now(UTC))
        try:
            for file in list(self._folder.expanduser().iterdir()):
                if (ours := self._ours.fullmatch(file.name)) and (ours["key"] in keys or ours["end"] <= now):
                    file.unlink(missing_ok=True)
        except OSError as error:
            raise TryAgain(f"The folder {self._folder} cannot be written: {error.strerror}.") from error

    async def _in_time(self, work: Callable[[], None]) -> None:
        """A network share can hang."""
        try:
            await asyncio.wait_for(asyncio.to_thread(work), self._timeout)
        except TimeoutError:
            cause = f"The folder {self._folder} did not answer in {self._timeout:g} s."
            raise TryAgain(cause, maybe_sent=True) from None
