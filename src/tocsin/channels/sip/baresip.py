"""One run of baresip, for one call or one probe, so that a crash or a hang costs no other call.

It is driven through its standard input and output. Its control socket has no password, and would let any
user of the machine dial out or load a library as the hub.
"""

import asyncio
import re
import shutil
import socket
import tempfile
from asyncio.subprocess import PIPE, STDOUT, Process
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from tocsin.channels.base import TryAgain, reveal
from tocsin.channels.network import why_unreachable
from tocsin.channels.sip.settings import SipSettings

_LONGEST_LINE = 2**20
_STARTING_SECONDS = 20
_GOODBYE_SECONDS = 1
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_CONFIG = """\
module_path {modules}
net_interface {address}
sip_listen {address}:0
call_max_calls 1
audio_source aufile,ringing.wav
statmode_default off
module stdio.so
module g711.so
module aufile.so
module_tmp account.so
module_app menu.so
"""


class Baresip:
    def __init__(self, process: Process, folder: Path) -> None:
        assert process.stdin and process.stdout
        self._commands, self._lines = process.stdin, process.stdout
        self.folder = folder

    def command(self, line: str) -> None:
        self._commands.write(f"/{line}\n".encode())

    async def until(self, pattern: str, seconds: float) -> re.Match[str] | None:
        """The next line that starts so, or None in time. Lines hold numbers, and are never logged."""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while line := await self._lines.readline():
                    if found := re.match(pattern, _COLOURS.sub("", line.decode(errors="replace")).strip()):
                        return found
                raise TryAgain("baresip stopped unexpectedly.", maybe_sent=True)
        return None


@asynccontextmanager
async def running(settings: SipSettings, seconds: float) -> AsyncIterator[Baresip]:
    """Leaving hangs up. Should the hub be killed, baresip ends by itself after so many seconds."""
    program, modules = _installed()
    login = _login(settings)
    ours, theirs = await _addresses(settings)
    with tempfile.TemporaryDirectory(prefix="tocsin-sip-") as name:
        folder = Path(name)
        (folder / "config").write_text(_CONFIG.format(modules=modules, address=ours))
        (folder / "accounts").write_text(f"{_account(settings, theirs)}{login}\n", "utf-8")
        arguments = ["-4", "-f", name, "-t", str(int(seconds) + _STARTING_SECONDS)]
        process = await asyncio.create_subprocess_exec(
            program, *arguments, cwd=folder, stdin=PIPE, stdout=PIPE, stderr=STDOUT, limit=_LONGEST_LINE
        )
        try:
            baresip = Baresip(process, folder)
            await _ready(baresip)
            (folder / "accounts").unlink()
            yield baresip
        finally:
            await _end(process)


async def _ready(baresip: Baresip) -> None:
    with suppress(TryAgain):
        if await baresip.until("Populated 1 account", _STARTING_SECONDS) and await baresip.until(
            "baresip is ready", _STARTING_SECONDS
        ):
            return
    raise TryAgain("baresip did not start. It needs the modules stdio, g711, aufile, account and menu.")


async def _end(process: Process) -> None:
    try:
        with suppress(ProcessLookupError, TimeoutError):
            process.terminate()
            await asyncio.wait_for(process.wait(), _GOODBYE_SECONDS)
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.communicate()


def _installed() -> tuple[str, Path]:
    program = shutil.which("baresip")
    if not program:
        raise TryAgain("The program baresip is not installed. Debian has it in the package baresip-core.")
    prefix = Path(program).resolve().parents[1]
    return program, next(prefix.glob("lib*/baresip/modules"), prefix)


def _login(settings: SipSettings) -> str:
    if not settings.password:
        return ""
    password = reveal(settings.password)
    if not password.isprintable() or set(password) & set('"\\'):
        raise TryAgain("baresip cannot take a password with a quotation mark, a backslash or a line break.")
    return f';auth_user={settings.username or settings.sender};auth_pass="{password}"'


def _account(settings: SipSettings, server: str) -> str:
    # A transfer would let whoever is called dial anywhere at the hub's expense.
    return (
        f"<sip:{settings.sender}@{settings.domain or settings.host};transport={settings.transport}>"
        f';outbound="sip:{server}:{settings.port};transport={settings.transport}"'
        f";regint={600 if settings.registers else 0};call_transfer=no"
    )


async def _addresses(settings: SipSettings) -> tuple[str, str]:
    """Ours and the line's. baresip would ignore the hosts file and every route but the default."""
    try:
        found = await asyncio.wait_for(
            asyncio.get_running_loop().getaddrinfo(settings.host, settings.port, family=socket.AF_INET),
            settings.timeout,
        )
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as finder:
            finder.connect(found[0][4])  # It sends nothing, but chooses the route.
            return finder.getsockname()[0], finder.getpeername()[0]
    except (OSError, UnicodeError) as error:
        raise TryAgain(f"The SIP line cannot be reached: {why_unreachable(error)}.") from None
