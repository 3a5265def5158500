import base64
import hashlib
import io
import wave
from urllib.parse import urlsplit

import pytest
from django.test import Client
from lxml import html
from PIL import Image

from tests.compose.editing import Editor
from tocsin import cap
from tocsin.alerts import review


def picture():
    Image.effect_noise((64, 64), 50).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def recording():
    with wave.open(file := io.BytesIO(), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(800))
    return file.getvalue()


def mp4(brand=b"isom"):
    return b"\0\0\0\x18ftyp" + brand + b"\0\0\2\0isomiso2" + bytes(200)


def webm():
    return bytes.fromhex("1a45dfa39f4286810142f7810142f2810442f381084282847765626d") + bytes(200)


def plan():
    Image.new("RGB", (8, 8)).save(file := io.BytesIO(), "PDF")
    return file.getvalue()


def attach(editor, content):
    editor.statement["resources"].append(editor.upload("attach", content).json())
    return editor.save().infos[0].resources[-1]


def release(editor, author):
    editor.pick("Galle")
    editor.save()
    review.submit(editor.alert, author, version=editor.version, confirmed=True)


def fetch(uri, client=None):
    return (client or Client()).get(urlsplit(uri).path)


@pytest.mark.parametrize(
    ("make", "mime_type"),
    [(picture, "image/png"), (recording, "audio/wav"), (mp4, "video/mp4"), (webm, "video/webm")],
)
def test_a_file_is_typed_by_its_content_and_listed_with_size_and_digest(world, editor, make, mime_type):
    resource = attach(editor, content := make())
    assert (resource.mime_type, resource.size) == (mime_type, len(content))
    assert resource.digest == hashlib.sha1(content).hexdigest()
    reply = fetch(resource.uri, world.client)
    assert (reply.content, reply["X-Content-Type-Options"]) == (content, "nosniff")
    assert "sandbox" in reply["Content-Security-Policy"]


def test_anything_else_is_refused(editor):
    for content in (
        b"<svg xmlns='http://www.w3.org/2000/svg'/>",
        picture()[:500],
        mp4(b"heic"),
        plan()[:-100],
        b"<html><script></script>" + plan(),
        recording() + bytes(2**22),
    ):
        assert editor.upload("attach", content).status_code == 422
    assert not editor.alert.attachments.exists()


def test_a_file_opens_to_all_only_once_its_link_has_gone_out(world, author, editor):
    kept, taken_off = attach(editor, picture()), attach(editor, recording())
    editor.statement["resources"].pop()
    world.agency("other")
    (stranger := Client()).force_login(world.user("eve", "author", agency="other"))
    assert fetch(kept.uri).status_code == fetch(kept.uri, stranger).status_code == 404
    release(editor, author)
    assert (fetch(kept.uri).status_code, fetch(taken_off.uri).status_code) == (200, 404)


def test_a_responder_opens_the_files_from_their_own_page(world, author, editor):
    warden = world.person(category="warden", areas="GALLE")
    attach(editor, recording())
    film = attach(editor, content := mp4())
    release(editor, author)
    world.work()
    links = html.fromstring(Client().get(warden.link).content).xpath("//a[contains(@href, '/attachments/')]")
    assert [link.get("href") for link in links] == [film.uri]
    part = Client().get(urlsplit(film.uri).path, headers={"Range": "bytes=4-11"})
    assert (part.status_code, part.content) == (206, content[4:12])


def test_an_evacuation_plan_is_saved_by_its_reader_and_never_shown_as_the_hub(world, author, editor):
    warden, resource = world.person(category="warden", areas="GALLE"), attach(editor, content := plan())
    release(editor, author)
    world.work()
    assert resource.uri in Client().get(warden.link).text
    reply = fetch(resource.uri)
    assert (reply.content, reply["Content-Type"]) == (content, "application/pdf")
    assert reply["Content-Disposition"].startswith("attachment;")
    assert "sandbox" in reply["Content-Security-Policy"]


def test_a_one_way_link_gets_the_files_that_fit_inside_the_signed_alert(world, author, editor, monkeypatch):
    monkeypatch.setattr("tocsin.delivery.inlining.WAIT_SECONDS", 60)
    monkeypatch.setattr("tocsin.delivery.inlining._MOST_BYTES", 50_000)
    world.apply("channels", name="satellite", kind="webhook", url="http://127.0.0.1:9/", inline_files=True)
    contents = [picture(), mp4() + bytes(50_000), plan(), recording()]
    listed = [attach(editor, content) for content in contents]
    editor.statement["resources"].append({"description": "Elsewhere", "uri": "http://127.0.0.1:9/map.png"})
    editor.statement["resources"][-1]["mime_type"] = "image/png"
    release(editor, author)
    world.work()
    linked, inline = sorted((message.cap for message in world.webhook.taken), key=len)
    assert (b"derefUri" in linked, cap.verify(inline).intact) == (False, True)
    got = cap.read(inline).alert.infos[0].resources
    assert [base64.b64decode(one.deref_uri) for one in got[:5]] == [contents[0], b"", contents[2], b"", b""]
    assert [(one.uri, one.digest) for one in got[:4]] == [(one.uri, one.digest) for one in listed]


def test_a_copys_files_open_though_the_original_never_went_out(world, author, editor):
    attach(editor, content := picture())
    copy = Editor(world.client, world.client.post(f"/console/alerts/{editor.pk}/copy/").url.split("/")[3])
    release(copy, author)
    assert fetch(copy.alert.message.infos[0].resources[0].uri).content == content


def test_the_snapshot_shades_the_warned_ground_and_no_other(world, editor):
    assert "area first" in editor.post("snapshot").json()["problem"]
    editor.pick("Galle")
    editor.save()
    image = Image.open(io.BytesIO(fetch(editor.post("snapshot").json()["uri"], world.client).content))
    (red, _, blue), matara = image.getpixel((400, 400)), image.getpixel((700, 400))
    assert red - blue > 60
    assert min(matara) > 240
