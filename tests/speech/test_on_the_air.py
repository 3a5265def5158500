import base64
from datetime import UTC, datetime

import pytest

from tests.profiles import united_states
from tests.support.sounds import pure_tone, seconds, tone
from tocsin import cap
from tocsin.alerts import drafts


@pytest.mark.parametrize(("is_recorded", "hertz"), [(False, 300), (True, 1000)])
def test_a_station_airs_the_author_s_recording_else_the_hub_s_voice(
    world, desk, program, tmp_path, is_recorded, hertz
):
    united_states.move_in(world)
    program.use(en="amy")
    (playout := tmp_path / "playout").mkdir()
    world.apply("channels", name="radio", kind="eas", path=str(playout), station="WXYZ/FM")
    sent = datetime.now(UTC).replace(microsecond=0)
    draft = drafts.create(desk.author, united_states.alert(sent=sent))
    if is_recorded:
        desk.upload(draft, "en-US", tone())
    (resource,) = desk.release(draft).infos[0].resources
    expected = (
        ("EAS Broadcast Content", "audio/x-ipaws-audio-mp3")
        if is_recorded
        else ("Synthesised speech", "audio/mpeg")
    )
    assert (resource.description, resource.mime_type) == expected
    (aired,) = (file.read_bytes() for file in playout.glob("*.wav"))
    before_the_end_codes = seconds(aired) - 5
    assert pure_tone(aired, before_the_end_codes - 0.8, before_the_end_codes - 0.2) == hertz


def test_a_folder_gets_each_language_s_sound_as_a_file_and_inside_the_cap(
    world, desk, program, tmp_path, monkeypatch
):
    monkeypatch.setattr("tocsin.delivery.inlining.WAIT_SECONDS", 60)
    program.use(en="amy")
    (folder := tmp_path / "out").mkdir()
    world.apply("channels", name="packet", kind="folder", path=str(folder), inline_audio=True)
    desk.upload(draft := desk.draft("en", "so", "hmn"), "so", tone())
    desk.release(draft)
    heard = {file.suffixes[-2]: pure_tone(file.read_bytes()) for file in folder.glob("*.wav")}
    assert heard == {".en": 300, ".so": 1000}
    (dropped,) = (cap.read(file.read_bytes()).alert for file in folder.glob("*.xml"))
    inside = [base64.b64decode(one.deref_uri) for block in dropped.infos for one in block.resources]
    assert list(map(pure_tone, inside)) == [300, 1000]
