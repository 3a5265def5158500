"""postCAP against a stand-in, with xmlsec1 checking both signatures. FEMA's service is never called."""

import subprocess
from base64 import b64decode
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from lxml import etree

from tests.cap.oasis import is_valid
from tests.channels.american import county
from tests.channels.sending import Heard, drive, send
from tests.support import needs
from tests.support.area_centres import TAKEN, ipaws_keys, ipaws_open, soap_fault, verdict
from tests.support.mail import HANG_UP
from tocsin import cap
from tocsin.channels import build
from tocsin.channels.base import Refused, TryAgain

SERVICE = "http://gov.fema.ipaws.services/IPAWS_CAPService/"


@pytest.fixture
def service(tmp_path):
    with ipaws_open(tmp_path) as started:
        yield started


def post(service, message, ears=None, **settings):
    return drive("ipaws", service.settings | settings, lambda channel: channel.send(message), ears)


def verifies(service, xml, *options):
    trusted = ["--pubkey-cert-pem", service.settings["certificate_file"], "--enabled-key-data", "rsa"]
    command = [needs.program("xmlsec1", package="xmlsec1"), "--verify", *trusted, *options]
    if b"--lax-key-search" in subprocess.run([command[0], "--help-verify"], capture_output=True).stdout:
        command.append("--lax-key-search")  # From version 1.3, a key must otherwise be named in the document.
    return subprocess.run([*command, "-"], input=xml, capture_output=True, timeout=60).returncode == 0


def test_xmlsec1_verifies_both_signatures_and_notices_a_changed_word(service):
    message = county(description="Chlorine <gas> & vapour,\nin “Aitkin”. Evacúe.")
    assert post(service, message) == "Taken by WEA, EAS, NWEM, PUBLIC."
    ((headers, envelope),) = service.posts
    root = etree.fromstring(envelope)
    alert = etree.tostring(root.find(f"{{*}}Body/{{{SERVICE}}}postCAPRequestTypeDef/{{*}}alert"))
    for xml, options in ((envelope, ["--id-attr:Id", "Body"]), (alert, [])):
        assert verifies(service, xml, *options)
        assert not verifies(service, xml.replace(b"vapour", b"vapor"), *options)
    assert is_valid(alert, "1.2")
    assert cap.read(alert).alert == message.broadcast.alert
    assert headers["SOAPAction"].strip('"') == f"{SERVICE}postCAP"
    assert [one.text for one in root.find("{*}Header/{*}CAPHeaderTypeDef")] == ["sheriff", "200001"]
    for holder in ("BinarySecurityToken", "X509Certificate"):
        given = x509.load_der_x509_certificate(b64decode(root.findtext(f".//{{*}}{holder}")))
        assert given == x509.load_pem_x509_certificate(ipaws_keys()[1])


@pytest.mark.parametrize(
    ("wea", "told"),
    [
        (("CMAS", 615, "Y"), "Refused: WEA 615 (event code not permitted)."),
        (("CMAS", 601, "N"), "Not passed on to WEA."),
    ],
)
def test_one_outlets_refusal_is_told_and_the_alert_is_not_posted_again(service, wea, told):
    service.faults.append(verdict(*TAKEN[:2], wea, *TAKEN[3:]))
    message, ears = county(), Heard()
    assert post(service, message, ears) == f"Taken by EAS, NWEM, PUBLIC. {told}"
    ((named, receipt),) = ears.receipts
    assert (named, receipt.delivered, receipt.detail) == (
        message.id,
        False,
        f"Taken by EAS, NWEM, PUBLIC. {told}",
    )


@pytest.mark.parametrize(
    ("answer", "cause", "maybe_sent"),
    [
        (soap_fault("Client", "Bad certificate"), "Check the certificate", False),
        (soap_fault("Server", "Oops"), "fault of its own", True),
        ((200, "<html>Welcome</html>"), "no verdict", True),
        ((200, "Welcome"), "not in SOAP", True),
    ],
)
def test_an_answer_that_is_no_verdict_is_not_success(service, answer, cause, maybe_sent):
    service.faults.append(answer)
    with pytest.raises(TryAgain, match=cause) as raised:
        post(service, county())
    assert raised.value.maybe_sent == maybe_sent


def test_a_post_without_an_answer_is_repeated_once(service):
    async def steps(channel):
        for _ in range(2):
            with pytest.raises(TryAgain):
                await channel.send(message)
        with pytest.raises(Refused, match="look in IPAWS"):
            await channel.send(message)

    message = county()
    service.faults += [HANG_UP, HANG_UP]
    drive("ipaws", service.settings, steps)
    assert service.posts == []


def test_a_stale_alert_is_not_given_a_new_time(service):
    with pytest.raises(Refused, match="within 5 minutes"):
        post(service, county(sent=datetime.now(UTC).replace(microsecond=0) - timedelta(minutes=6)))


def test_a_cancel_gets_the_profiles_code_and_a_test_posts_nothing(service):
    cancel = county(county(), msg_type=cap.MsgType.CANCEL, codes=(), infos=())
    send("ipaws", service.settings, county(status=cap.Status.TEST), cancel)
    ((_, envelope),) = service.posts
    assert b"<code>IPAWSv1.0</code>" in envelope


@pytest.mark.parametrize(
    ("settings", "cause"), [({"cog_id": 7777}, "COG id 7777"), ({"key_file": "absent.pem"}, "absent.pem")]
)
def test_the_probe_names_a_fault_of_the_certificate(service, settings, cause):
    with pytest.raises(TryAgain, match=cause):
        drive("ipaws", service.settings | settings, lambda channel: channel.probe())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sender": "w-nws@example.org"}, "Another authority"),
        ({"status": cap.Status.EXERCISE}, "only Actual"),
        ({"codes": ()}, "IPAWSv1.0"),
    ],
)
def test_only_the_authoritys_own_real_alerts_are_posted(service, changes, cause):
    assert cause in build("ipaws", service.settings).declines(county(**changes).broadcast)


def test_the_preview_says_what_each_outlet_would_do(service):
    shown = build("ipaws", service.settings).preview(county(having={"BLOCKCHANNEL": "EAS"}).broadcast)
    assert [one.text for one in shown[:2]] == ["It would be set off.", "Not asked for."]
