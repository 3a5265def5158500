"""Three hubs in their own processes. Alerts go round a to b to c to a, and from b straight back to a."""

import copy
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.exchange.samples import private, wrapped
from tests.support import files
from tests.support.alerts import cancel, warning
from tests.support.command import free_port, wait_for
from tests.support.live import LiveHub, fetch
from tests.support.world import IN_GALLE, counted
from tocsin import cap

RESIDENT, OFFICER = "+94771000001", "+94700000000"
COAST = "6.5,80.5 20"
# The peers to which each hub may send.
_WAYS = {"a": ["b"], "b": ["a", "c"], "c": ["a"]}


class Hub(LiveHub):
    def __init__(self, folder):
        super().__init__(folder)
        self.apply("".join(files.table("[[agencies]]", code=code, name=code) for code in _WAYS))
        self.tokens = {code: self.run("token", "create", "--agency", code).strip() for code in _WAYS}
        self.enrol([{"id": "p1", "sms": RESIDENT, **IN_GALLE}])

    def twin(self, name):
        """With a signing key of its own. Copying a home is far quicker than making one."""
        twin = copy.copy(self)
        twin.name, twin.folder, twin.port, twin.processes = name, self.folder / name, free_port(), []
        twin.home, twin.log = twin.folder / "home", twin.folder / "hub.log"
        twin.url = f"http://127.0.0.1:{twin.port}"
        shutil.copytree(self.home, twin.home)
        for file, content in zip(("signing.key", "signing.crt"), cap.create_signing_key(name), strict=True):
            (twin.home / "keys" / file).write_bytes(content)
        return twin

    def join(self, hubs):
        rights = {"release": "direct", "channels": ["sms", *_WAYS[self.name]]}
        tables = [
            files.table("[hub]", url=self.url),
            files.table("[[agencies]]", code="met", name="Met Office", officers=[OFFICER], **rights),
            files.table("[[agencies]]", code=f"navy-{self.name}", name="Navy", officers=[OFFICER]),
            files.table("[[channels]]", name="sms", kind="inbox", path=str(self.folder / "inbox")),
        ]
        for code in sorted(hubs.keys() - {self.name}):
            peer = hubs[code]
            trust = {"certificates": [str(peer.home / "keys/signing.crt")], "require_signature": True}
            way = {"url": peer.url, "token": peer.tokens[self.name], "answers_for": f"navy-{code}, ghost"}
            tables += [
                files.table("[[agencies]]", code=code, name=code, events=["Tsunami"], **rights, **trust),
                files.table("[[channels]]", name=code, kind="peer", agency=code, **way),
            ]
        self.apply("".join(tables))
        self.serve()

    def texts(self, address):
        inbox = self.folder / "inbox"
        whole_lines = inbox.read_text().split("\n")[:-1] if inbox.exists() else []
        return [entry["text"] for entry in map(json.loads, whole_lines) if entry["address"] == address]

    def settles(self, alert, **counts):
        """Each peer that it may not send to is also counted, as skipped."""
        wait_for(lambda: counted(self.progress(alert)) | {"skipped": 0} == counts | {"skipped": 0})

    def newest_public(self):
        """As the API shows it."""
        feed = fetch(f"{self.url}/feeds/rss.xml").body.decode()
        return {"id": feed.split("/alerts/")[1][:32]}


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    first = Hub(tmp_path_factory.mktemp("ring"))
    with ExitStack() as running, ThreadPoolExecutor(3) as threads:
        hubs = {name: running.enter_context(first.twin(name)) for name in _WAYS}
        list(threads.map(lambda hub: hub.join(hubs), hubs.values()))
        yield hubs.values()


def test_an_alert_and_its_cancel_go_once_round_the_ring_and_both_ways(ring):
    a, b, c = ring
    xml = warning(circle=COAST)
    for heard, message in enumerate([xml, cancel(xml)], 1):
        a.settles(a.post(message).json, sent=1, delivered=1)
        wait_for(lambda count=heard: len(c.texts(RESIDENT)) == count)
        for hub in (b, c):  # The Ack that c waits for is a's, of its own alert come back.
            hub.settles(hub.newest_public(), sent=1, delivered=1)
    # From b it reaches a twice: straight, and by way of c.
    b.settles(b.post(warning(circle=COAST)).json, sent=1, delivered=2)
    c.settles(c.newest_public(), sent=1, delivered=1)
    assert [(len(hub.texts(RESIDENT)), hub.texts(OFFICER)) for hub in ring] == [(3, [])] * 3


def test_a_private_message_and_its_ack_survive_power_cuts_on_both_hubs(ring):
    a, b, c = ring
    b.kill()
    sent = a.post(private("navy-b")).json
    a.settles(sent, queued=1)
    b.serve("--no-worker")
    a.settles(sent, sent=1)
    a.kill(), b.kill()
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(Hub.serve, (a, b)))
    a.settles(sent, delivered=1)
    wait_for(lambda: b.texts(OFFICER))
    assert ["Close the harbour" in text for hub in ring for text in hub.texts(OFFICER)] == [True]
    assert b"harbour" not in fetch(f"{b.url}/feeds/rss.xml").body
    assert c.texts(OFFICER) == []


def test_errors_come_back_with_their_cause_and_call_the_officers(ring):
    a, b, _ = ring
    file = a.write("flood.xml", wrapped(warning(circle=COAST, event="Flood")))
    assert json.loads(a.run("preview", file, "--json"))["messages"][0]["address"] == RESIDENT
    a.settles(json.loads(a.run("send", file, "--agency", "met")), sent=1, failed=1)
    a.settles(a.post(private("b:ghost")).json, failed=1)
    wait_for(lambda: len(a.texts(OFFICER)) == 2)
    assert sorted("may not warn" in text for text in a.texts(OFFICER)) == [False, True]
    token_alone = {"Authorization": f"Bearer {b.tokens['a']}"}
    assert fetch(f"{b.url}/api/v1/alerts", warning(circle=COAST), token_alone).status == 403
