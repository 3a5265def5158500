import base64
import hashlib
import uuid
from dataclasses import replace

from tests.support.alerts import HEADLINE, warning
from tests.support.sounds import pure_tone, seconds, tone
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import alarms, beginnings, drafts, follow_ups, review
from tocsin.alerts.models import Clip
from tocsin.directory import setup


def sha1(content):
    return hashlib.sha1(content).hexdigest()


def test_a_released_alert_links_to_its_speech_in_each_language_that_has_a_voice(world, desk):
    desk.release(desk.draft("en", "ta", "so"))
    english, tamil, somali = cap.read(world.webhook.taken[0].cap).alert.infos
    assert somali.resources == ()
    heard = [desk.fetch(block.resources[0].uri) for block in (english, tamil)]
    assert [(r["Content-Type"], seconds(r.content) > 4) for r in heard] == [("audio/mpeg", True)] * 2
    assert heard[0].content != heard[1].content
    part = desk.fetch(english.resources[0].uri, Range="bytes=2-5")
    assert (part.status_code, part.content) == (206, heard[0].content[2:6])
    assert desk.fetch(f"/speech/{uuid.uuid4()}.mp3").status_code == 404


def test_speech_made_in_review_is_signed_with_its_digest_and_private_until_then(world, desk, program):
    program.use(en="amy")
    world.agency("met", release="approval")
    desk.author.refresh_from_db()
    draft = desk.draft("en")
    review.submit(draft, desk.author, version=1, confirmed=False)
    world.do("make-speech", "clear-speech")
    assert desk.fetch(f"/speech/{Clip.objects.get().pk}.mp3").status_code == 404
    review.approve(draft, world.user("bob", "approver"), version=1, confirmed=True)
    (resource,) = desk.signed(draft).infos[0].resources
    world.advance(days=3)
    world.do("clear-speech")
    audio = desk.fetch(resource.uri).content
    assert (resource.size, resource.digest, len(program.asked)) == (len(audio), sha1(audio), 1)


def test_text_goes_out_before_any_speech_is_tried_and_a_failure_raises_an_alarm(world, desk, program):
    program.use(en="broken")
    resident = world.person(**IN_GALLE)
    (resource,) = desk.release(desk.draft("en")).infos[0].resources
    assert (len(resident.texts), len(world.webhook.taken), program.asked) == (1, 1, [])
    world.do("make-speech")
    assert "No licence." in alarms.standing().get().detail
    assert (desk.fetch(resource.uri).status_code, len(program.asked)) == (503, 1)
    program.use(en="amy")
    world.advance(seconds=11)
    world.do("make-speech")
    assert (pure_tone(desk.fetch(resource.uri).content), alarms.standing().count()) == (300, 0)


def test_a_relayed_alert_is_never_given_sound_and_a_hub_can_do_without(world, desk):
    world.apply("channels", name="broadcaster", kind="webhook", url="http://127.0.0.1:9/", inline_audio=True)
    world.issue(warning("GALLE"))
    desk.release(drafts.relay(desk.author, warning("GALLE")).alert)
    setup.apply(b"[hub.speech]\nattach = false", actor="test")
    desk.release(desk.draft("en"))
    assert [b"resource" in message.cap for message in world.webhook.taken] == [False] * 3


def test_a_one_way_link_gets_the_sound_inside_the_signed_alert(world, desk, program, monkeypatch):
    monkeypatch.setattr("tocsin.delivery.inlining.WAIT_SECONDS", 60)
    program.use(en="amy", ta="broken")
    world.apply("channels", name="satellite", kind="webhook", url="http://127.0.0.1:9/", inline_audio=True)
    desk.upload(draft := desk.draft("en", "so", "ta"), "so", tone())
    desk.release(draft)
    linked, inline = sorted((message.cap for message in world.webhook.taken), key=len)
    assert b"derefUri" not in linked
    assert cap.verify(inline).intact
    english, somali, tamil = (block.resources[0] for block in cap.read(inline).alert.infos)
    for resource, hertz in [(english, 300), (somali, 1000)]:
        audio = base64.b64decode(resource.deref_uri)
        assert (pure_tone(audio), sha1(audio), len(audio)) == (hertz, resource.digest, resource.size)
    assert (tamil.deref_uri, bool(tamil.uri)) == ("", True)


def test_a_one_way_link_does_not_wait_for_speech_that_hangs(world, desk, program, monkeypatch):
    monkeypatch.setattr("tocsin.delivery.inlining.WAIT_SECONDS", 0.1)
    program.use(en="slow", timeout=1)
    world.apply("channels", name="broadcaster", kind="webhook", url="http://127.0.0.1:9/", inline_audio=True)
    desk.release(desk.draft("en"))
    (message,) = world.webhook.taken
    assert (HEADLINE.encode() in message.cap, b"derefUri" in message.cap) == (True, False)
    assert desk.fetch(cap.read(message.cap).alert.infos[0].resources[0].uri).status_code == 503


def test_a_recording_replaces_the_voice_and_does_not_pass_to_an_update(world, desk, program):
    program.use(en="amy", ta="anbu")
    draft = desk.draft("en", "ta")
    for hertz in (500, 1000):
        assert desk.upload(draft, "en", tone(hertz, kind="FLAC")).status_code == 200
    english, tamil = desk.release(draft).infos
    (resource,) = english.resources
    audio = desk.fetch(resource.uri).content
    assert (pure_tone(audio), sha1(audio)) == (1000, resource.digest)
    assert pure_tone(desk.fetch(tamil.resources[0].uri).content) == 300
    (update,) = follow_ups.begin(desk.author, [draft], follow_ups.Kind.UPDATE)
    assert [block.resources for block in update.message.infos] == [(), ()]
    copy = beginnings.from_message(desk.author, draft.message)
    assert [block.resources for block in copy.message.infos] == [(resource,), ()]


def test_every_recording_of_an_exercise_begins_by_saying_so(world, desk, program):
    program.use(en="amy", ta="anbu")
    desk.upload(draft := desk.draft("en", "so", status="Exercise"), "so", tone())
    unmarked = draft.message.infos[1].resources[0].uri
    english, somali = (desk.fetch(block.resources[0].uri).content for block in desk.release(draft).infos)
    assert (pure_tone(english), pure_tone(somali, 0, 0.9), pure_tone(somali, -0.8)) == (300, 300, 1000)
    assert [(voice, text[:8]) for voice, text in program.asked] == [("amy", "EXERCISE")] * 2
    assert desk.fetch(unmarked).status_code == 404


def test_an_exercise_s_recording_is_withheld_rather_than_played_unmarked(world, desk, program):
    program.use(en="broken")
    desk.upload(draft := desk.draft("so", status="Exercise"), "so", tone())
    assert desk.fetch(desk.release(draft).infos[0].resources[0].uri).status_code == 503


def test_a_bad_upload_is_refused_with_the_cause_and_changes_nothing(desk):
    draft = desk.draft("en")
    for language, content, version, cause in [
        ("en", b"<html>", 1, "not a whole WAV"),
        ("en", tone()[:30], 1, "not a whole WAV"),
        ("en", tone(loudness=0), 1, "silent"),
        ("en", tone(seconds=601, rate=8000, loudness=0, kind="FLAC"), 1, "over 10 minutes"),
        ("ta", tone(), 1, "in this language first"),
        ("en", tone(), 7, "Someone has changed"),
    ]:
        assert cause in desk.upload(draft, language, content, version).json()["problem"]
    assert (draft.version, draft.attachments.count()) == (1, 0)
    desk.release(draft)
    assert desk.upload(draft, "en", tone()).status_code == 409


def test_reviewers_are_told_when_the_words_have_changed_since_the_recording(world, desk):
    desk.upload(draft := desk.draft("so"), "so", tone())
    world.client.force_login(desk.author)
    card = f"/console/alerts/{draft.pk}/speech/"
    assert "have changed" not in world.client.get(card).text
    reworded = replace(draft.message.infos[0], instruction="Gudaha joog.")
    drafts.save(draft, desk.author, replace(draft.message, infos=(reworded,)), version=draft.version)
    assert "The words have changed since this was recorded" in world.client.get(card).text
