"""What SMPP, EAS and IPAWS exchange with the real engine, beyond the shared contract."""

from tests.channels.american import American
from tests.profiles import united_states
from tests.support import alerts
from tests.support.area_centres import TAKEN, ipaws_open, verdict
from tests.support.decoders import hum
from tests.support.sms_centre import sms_centre
from tests.support.world import IN_GALLE, counted
from tocsin.delivery.models import Delivery


def test_an_sms_centres_receipts_reach_the_ledger(bare_world):
    with sms_centre(reports="DELIVRD") as centre:
        bare_world.apply("channels", name="sms", kind="smpp", **centre.settings)
        bare_world.crowd(30, **IN_GALLE)
        alert = bare_world.issue(alerts.warning("GALLE", instruction="Go to high ground now. " * 10))
        assert len(centre.texts()) == 30 < len(centre.seen("submits"))
    assert counted(alert) == {"delivered": 30}


def test_eas_says_the_imported_name_of_a_county(bare_world, tmp_path, monkeypatch):
    monkeypatch.setattr("tocsin.formats.speech.synthesise", lambda *_: hum(1))
    world = united_states.move_in(bare_world)
    world.apply("channels", name="radio", kind="eas", path=str(tmp_path), station="WXYZ")
    world.issue(united_states.now(where=united_states.area("055031")))
    (text,) = tmp_path.glob("*.txt")
    assert "areas: Douglas, " in text.read_text("utf-8")


def test_an_alert_that_wea_refuses_is_shown_as_failed_and_is_still_cancelled(bare_world, tmp_path):
    world = united_states.move_in(bare_world)
    with ipaws_open(tmp_path) as service:
        county = American(settings=service.settings, taken=list, down={})
        world.apply("channels", name="ipaws", kind="ipaws", **service.settings)
        service.faults.append(verdict(*TAKEN[:2], ("CMAS", 615, "Y"), *TAKEN[3:]))
        warning = county.alert("Gas leak")
        assert counted(world.issue(warning)) == {"failed": 1}
        assert "Refused: WEA 615" in Delivery.objects.get(address="ipaws").detail
        world.issue(county.alert("Gas leak", msgType="Cancel", references=warning.reference))
        ((_, cancel),) = service.posts
    assert b"<msgType>Cancel</msgType>" in cancel
