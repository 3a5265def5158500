import pytest
from playwright.sync_api import expect

from tests.support import composing
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph, running
from tests.support.sounds import pure_tone, tone


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    """With a microphone that hears one note."""
    (note := tmp_path_factory.mktemp("microphone") / "note.wav").write_bytes(tone(700, 5, rate=48000))
    fakes = ["--use-fake-device-for-media-stream", f"--use-file-for-fake-audio-capture={note}"]
    with running(*fakes, program="chromium") as browser:
        yield browser


def row(page, language):
    return page.locator(f'[data-speaks="{language}"]')


def press(page, language, name):
    row(page, language).get_by_role("button", name=name, exact=True).click()


def listen(page, language):
    press(page, language, "Listen")
    expect(player := row(page, language).locator("audio")).to_be_visible()
    return player.evaluate(
        """audio => new Promise((resolve, reject) => {
            audio.onerror = reject;
            audio.ontimeupdate = () => resolve(audio.duration);
            if (audio.currentTime) resolve(audio.duration);
        })"""
    )


def test_an_author_listens_records_and_uploads(visit, desk):
    draft = desk.draft("en", "so")
    page = visit(desk.author, f"/console/alerts/{draft.pk}/edit/")
    expect(row(page, "so")).to_contain_text("There is no voice for Somali.")
    expect(row(page, "so").get_by_role("button", name="Listen")).to_have_count(0)
    before = listen(page, "en")
    composing.write(
        page, "en", description="Waves of 3 m may reach the harbour and the fish market by 14:30."
    )
    composing.wait_until_saved(page)
    expect(row(page, "en")).to_contain_text("Waves of 3 m")
    assert listen(page, "en") > before + 3
    photograph(page, "speech-editor")

    page.context.grant_permissions([])
    press(page, "so", "Record")
    expect(row(page, "so")).to_contain_text("No microphone could be used.")
    page.context.grant_permissions(["microphone"])
    press(page, "so", "Record")
    expect(row(page, "so")).to_contain_text("Recording. Read the script aloud.")
    photograph(page, "speech-recording")
    page.wait_for_timeout(1500)
    press(page, "so", "Stop and keep")
    expect(row(page, "so").locator(".tag")).to_have_text("Recorded")
    expect(row(page, "so")).not_to_contain_text("There is no voice")

    composing.write(page, "so", instruction="Gudaha joog.")
    composing.go_to_review(page)
    expect(row(page, "so")).to_contain_text("The words have changed since this was recorded.")
    for name, content in [("notes.m4a", b"text"), ("voice.mp3", tone(kind="MP3"))]:
        with page.expect_file_chooser() as chooser:
            press(page, "en", "Upload")
        chooser.value.set_files({"name": name, "mimeType": "audio/mpeg", "buffer": content})
        expect(row(page, "en")).to_contain_text("cannot read that file" if content == b"text" else "Recorded")
    assert listen(page, "en") == pytest.approx(1, abs=0.3)
    assert accessibility_faults(page) == []
    photograph(page, "speech-review")
    page.set_viewport_size(PHONE)
    assert not overflows(page)
    photograph(page, "speech-review-phone")
    press(page, "en", "Remove the recording")
    expect(row(page, "en").locator(".tag")).to_have_text("Synthesised")

    english, somali = (block.resources for block in desk.release(draft).infos)
    assert [one.description for one in (*english, *somali)] == ["Synthesised speech", "Recording"]
    assert pure_tone(desk.fetch(somali[0].uri).content) == 700
