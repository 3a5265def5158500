"""What a voice channel is handed. The SMS gateway stands in for one."""

import pytest

from tests.support.alerts import warning
from tests.support.sounds import pure_tone, seconds, tone
from tests.support.world import IN_GALLE
from tocsin.channels.base import Medium
from tocsin.formats.speech import NoVoice


@pytest.fixture
def calls(world, monkeypatch):
    monkeypatch.setattr("tocsin.channels.kannel.channel.Kannel.medium", Medium.VOICE)
    return world.sms.taken


def callers(world, *languages, **columns):
    for n, language in enumerate(languages):
        world.person(voice=f"+94112{n:06}", language=language, **IN_GALLE, **columns)


def test_everyone_with_the_same_words_shares_one_synthesis(world, desk, calls, program):
    program.use(en="amy")
    callers(world, "en", "en", "en")
    world.issue(warning("GALLE"))
    assert program.asked == []
    assert [pure_tone(call.speech()) for call in calls] == [300] * 3
    (url,) = {call.speech_url for call in calls}
    assert pure_tone(desk.fetch(url).content) == 300
    ((voice, said),) = program.asked
    assert (voice, said.startswith("Tsunami warning")) == ("amy", True)
    number, _, rest = url.rpartition("/")[2].partition(".")
    assert desk.fetch(f"/speech/calls/{int(number) + 1}.{rest}").status_code == 404
    assert desk.fetch(f"/speech/calls/{number}.mp3").status_code == 404


def test_a_recording_wins_in_its_own_language_and_one_with_no_voice_says_so(world, desk, calls):
    callers(world, "en", "ta", "so")
    desk.upload(draft := desk.draft("en", "ta", "so"), "en", tone())
    desk.release(draft)
    call = {message.language: message for message in calls}
    assert pure_tone(call["en"].speech()) == pure_tone(desk.fetch(call["en"].speech_url).content) == 1000
    assert (pure_tone(call["ta"].speech()), seconds(call["ta"].speech()) > 2) == (None, True)
    with pytest.raises(NoVoice):
        call["so"].speech()
    assert desk.fetch(call["so"].speech_url).status_code == 404


def test_an_exercise_call_begins_with_the_mark(world, desk, calls, program):
    program.use(en="amy")
    callers(world, "en", "so", category="warden")
    desk.upload(draft := desk.draft("en", "so", status="Exercise"), "so", tone())
    desk.release(draft)
    heard = {message.language: message.speech() for message in calls}
    assert (pure_tone(heard["so"], 0, 0.9), pure_tone(heard["so"], -0.8)) == (300, 1000)
    assert [text[:8] for _, text in program.asked] == ["EXERCISE"] * 2


def test_a_station_s_channel_gets_the_hub_s_voices_and_the_author_s_recording(world, desk, program):
    program.use(en="amy")
    desk.upload(draft := desk.draft("en", "so"), "so", tone())
    desk.release(draft)
    speaker = world.webhook.taken[0].speaker
    assert (pure_tone(speaker.say("Go.", "en")), speaker.recording("en")) == (300, None)
    assert pure_tone(speaker.recording("so")) == 1000
