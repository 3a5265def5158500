import json
import sys
from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support import needs
from tests.support.alerts import alert, area, info
from tests.support.sounds import SOMALI
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.alerts.models import Content
from tocsin.directory import setup

# An operator's program: it notes what it was asked, and hums. The voice "broken" fails, and "slow" hangs.
_PROGRAM = """
import json, math, sys, time, wave
log, voice, out = sys.argv[1:]
print(json.dumps([voice, sys.stdin.buffer.read().decode()]), file=open(log, "a"), flush=True)
if voice == "broken":
    sys.exit("No licence.")
time.sleep(600 * (voice == "slow"))
with wave.open(out, "wb") as file:
    file.setparams((1, 2, 16000, 0, "NONE", ""))
    hum = (int(9000 * math.sin(2 * math.pi * 300 * n / 16000)) for n in range(16000))
    file.writeframes(b"".join(sample.to_bytes(2, "little", signed=True) for sample in hum))
"""


@pytest.fixture(autouse=True)
def _espeak():
    needs.program("espeak-ng", package="espeak-ng")


class Program:
    def __init__(self, folder):
        self._log = folder / "asked"
        self._log.touch()
        (folder / "say.py").write_text(_PROGRAM)
        self.command = [sys.executable, "-S", str(folder / "say.py"), str(self._log), "{voice}", "{out}"]

    def use(self, timeout=60, **voices):
        lines = [f"command = {json.dumps(self.command)}", f"timeout = {timeout}"]
        lines += [f'voices.{language} = "{voice}"' for language, voice in voices.items()]
        setup.apply("\n".join(["[hub.speech]", *lines]).encode(), actor="test")

    @property
    def asked(self):
        return [tuple(json.loads(line)) for line in self._log.read_text().splitlines()]


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path)


class Desk:
    """An author who may release without approval."""

    def __init__(self, world):
        self.world = world
        self.author = world.user("ann", "author")

    def draft(self, *languages, **changes):
        words = {"so": {"headline": SOMALI}}
        blocks = [info(area(codes=["GALLE"]), language=tag, **words.get(tag, {})) for tag in languages]
        return drafts.create(self.author, cap.read(alert(*blocks, **changes)).alert)

    def release(self, draft):
        draft.refresh_from_db()
        review.submit(draft, self.author, version=draft.version, confirmed=True)
        self.world.work()
        return self.signed(draft)

    def signed(self, released):
        return cap.read(bytes(Content.objects.get(alert=released).signed)).alert

    def upload(self, draft, language, content, version=None):
        draft.refresh_from_db()
        self.world.client.force_login(self.author)
        form = {"language": language, "version": version or draft.version}
        form["file"] = SimpleUploadedFile("voice.wav", content)
        reply = self.world.client.post(f"/console/alerts/{draft.pk}/edit/recording/", form)
        self.world.client.logout()
        draft.refresh_from_db()
        return reply

    def fetch(self, url, **headers):
        """As a stranger who has the link."""
        return self.world.client.get(urlsplit(url).path, headers=headers)


@pytest.fixture
def desk(world):
    return Desk(world)
