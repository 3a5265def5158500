"""Mail headers, call scripts, MQTT topics and the speech command are tested with their channels."""

import csv
import io

import pytest
from lxml import etree, html

from tests.channels.sending import broadcast, drive, message
from tests.compose.editing import Editor
from tests.compose.test_attachments import picture, recording
from tests.fuzz.crawling import LINK, MARK, crawl, furnish, injected
from tests.fuzz.spoiling import DEPTH
from tests.support import needs
from tests.support.alerts import alert, area, info
from tocsin.alerts.models import Alert
from tocsin.delivery.models import Delivery
from tocsin.formats import speech
from tocsin.operations import listing


def formulas(text):
    cells = (cell for row in csv.reader(io.StringIO(text, newline="")) for cell in row)
    return [cell for cell in cells if cell.lstrip().startswith(("=", "@"))]


def test_in_every_page_feed_and_export(world):
    assert len(injected(html.fromstring(f"<a href='{LINK}' title='{MARK}'>{MARK}</a>"))) >= 3
    showing, exports = set(), []
    for address, reply, page in crawl(world.client, furnish(world), queries="" if DEPTH > 1 else "csv"):
        assert (address, reply["X-Content-Type-Options"]) == (address, "nosniff")
        if page is not None:
            assert (address, injected(page)) == (address, [])
            assert "default-src 'self'" in reply["Content-Security-Policy"]
            showing |= {address} if any("<x-mark>" in m.text_content() for m in page.iter("main")) else set()
        elif "csv" in reply.get("Content-Type", ""):
            exports.append(reply.getvalue().decode())
    assert len(showing) > 30

    for feed in ("rss", "atom"):
        entries = etree.fromstring(world.client.get(f"/feeds/{feed}.xml").content)
        assert [title.text for title in entries.iter("{*}title")] == [MARK, MARK]
    exports += (
        world.client.post(f"/console/{of}/export/").getvalue().decode() for of in ("recipients", "audit")
    )
    Delivery.objects.update(detail="A gateway's words\r=1+1")
    exports += ("".join(listing.lines(one)) for one in Alert.objects.all())
    assert sum("x-mark" in text for text in exports) >= 4
    assert [formulas(text) for text in exports] == [[]] * len(exports)


@pytest.mark.parametrize("make", [picture, recording])
def test_an_upload_that_is_also_a_page_is_never_served_as_one(world, make):
    world.client.force_login(world.user("ana", "author"))
    editor = Editor.begin(world.client)
    link = editor.upload("attach", make() + b"<html><script>x()</script>").json()["uri"]
    for headers in ({}, {"Range": "bytes=20-"}):
        reply = world.client.get(link, headers=headers)
        assert reply["Content-Type"] in ("image/png", "audio/wav")
        assert reply["X-Content-Type-Options"] == "nosniff"
        assert reply["Content-Security-Policy"].startswith("default-src 'none'")
        assert reply["Content-Security-Policy"].endswith("sandbox")


def test_no_word_of_an_alert_gets_into_a_file_s_name(tmp_path):
    (folder := tmp_path / "a/drop").mkdir(parents=True)
    names = dict.fromkeys(["identifier", "sender"], "../../escaped")
    xml = alert(info(area("../escaped", codes=["GALLE"]), event="../escaped", language="../escaped"), **names)
    told = message("", broadcast=broadcast(xml))
    drive("folder", {"path": folder, "audio": "none"}, lambda channel: channel.send(told))
    written = [file for file in tmp_path.rglob("*") if file.is_file()]
    assert [(file.parent, "escaped" in file.name) for file in written] == [(folder, False)] * 2


def test_espeak_reads_out_what_it_would_take_for_a_command():
    needs.program("espeak-ng", package="espeak-ng")
    silencing, phonemes = "\x010A Leave now", "[[l'i:v]]"
    assert speech.synthesise(silencing, "en") == speech.synthesise(" 0A Leave now", "en")
    assert speech.synthesise(phonemes, "en") != speech.pcm.wav(
        speech.read(speech.Engine().run(phonemes, "en"))
    )
