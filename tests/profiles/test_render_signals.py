"""`tocsin render` as cell broadcast pages and as SAME audio."""

import pytest

from tests.channels.sending import TAMIL
from tests.profiles.united_states import SHORT, alert, area, ring
from tests.support.command import tocsin
from tests.support.decoders import multimon, tshark
from tocsin import cap
from tocsin.errors import Problem
from tocsin.tailoring.forms import FORMS, Order


def pages(profile="us", language="", **changes):
    return FORMS["cell-broadcast"](Order(alert(**changes), "1.2", profile, language))


def test_the_command_gives_what_the_decoders_read(tmp_path):
    home, file, out = tmp_path / "home", tmp_path / "alert.xml", tmp_path / "eas.wav"
    file.write_bytes(cap.write(alert(spanish={"language": "ta", "headline": TAMIL})))
    audio = tocsin("render", file, "--as", "same-wav", "--station", "WXYZ", "--out", out, home=home)
    assert (audio.returncode, "Do not play" in audio.stderr) == (0, True)
    assert multimon(out.read_bytes()) == ["ZCZC-CIV-SPW-027001+0230-1521915-WXYZ    -", *["NNNN"] * 3]
    tamil = tocsin("render", file, "--as", "cell-broadcast", "--language", "ta", home=home).stdout
    lines = [*tamil.split(), *pages().content.split(), *pages(status=cap.Status.EXERCISE).content.split()]
    first, own, drill = tshark([bytes.fromhex(line) for line in lines])
    assert first["message_content"].startswith(f"{TAMIL} Go indoors now.")
    assert (own["message-identifier"], own["message_content"]) == ("4375", SHORT)
    assert (drill["message-identifier"], drill["message_content"]) == ("4381", f"EXERCISE: {SHORT}")
    assert not home.exists()


def test_a_geo_fence_is_given_only_when_shapes_are_the_whole_area_and_holds_at_most_100_points():
    assert pages().remarks[-1].startswith("Geo-fence: 2078")
    assert "no geo-fence" in pages("cap").remarks[-1]
    fence = pages(where=area(polygons=[ring(300)])).remarks[-1].removeprefix("Geo-fence: ")
    assert 100 < len(bytes.fromhex(fence)) <= 2 + 100 * 44 / 8


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"scope": cap.Scope.RESTRICTED}, "every phone"),
        ({"msg_type": cap.MsgType.CANCEL}, "Cancel"),
        ({"having": {"BLOCKCHANNEL": "CMAS"}}, "Kept off phones"),
    ],
)
def test_what_would_not_be_broadcast_is_refused(changes, cause):
    with pytest.raises(Problem, match=cause):
        pages(**changes)


def test_an_on_air_test_says_so_though_it_is_actual():
    (read,) = tshark([bytes.fromhex(line) for line in pages(code="RMT").content.split()])
    assert (read["message-identifier"], read["message_content"]) == ("4398", f"TEST: {SHORT}")
