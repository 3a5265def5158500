import uuid
from email.message import EmailMessage

import pytest

from tests.support.alerts import warning
from tests.support.dovecot import PASSWORD, dovecot
from tests.support.publisher import ago
from tocsin.alerts.models import Incident
from tocsin.watch import mailbox

BULLETIN = """WEIO21 PHEB 010110
...{headline}...

  * MAGNITUDE      {magnitude}
  * ORIGIN TIME    0100 UTC MAR 1 2030
  * COORDINATES    3.3 NORTH  95.9 EAST
  * LOCATION       OFF SUMATRA
"""


@pytest.fixture(scope="module")
def server():
    with dovecot() as running:
        yield running


@pytest.fixture
def box(world, server):
    """Sets the source to a new mailbox, whose name it returns."""
    usual = {"host": "127.0.0.1", "port": server.tls_port, "ca_file": server.ca_file, "password": PASSWORD}
    username = uuid.uuid4().hex

    def set_up(**keys):
        given = {key: value for key, value in (usual | keys).items() if value is not None}
        world.apply("sources", name="feed", kind="imap", username=username, **given)
        return username

    return set_up


def mail(text, subject="Bulletin", sender="Centre <duty@tsunami.example>", **options):
    letter = EmailMessage()
    letter["From"], letter["Subject"] = sender, subject
    letter.set_content(text, **options)
    return letter


def test_bulletins_on_one_quake_make_one_incident_and_stay_unread(watch, world, server, box):
    name = box(senders=["tsunami.example"], min_level="Moderate")
    server.deliver(name, mail("...TSUNAMI WARNING OF LAST WEEK..."), at=ago(days=7))
    watch.poll()
    assert (watch.source.remark, watch.source.items.count(), watch.pages) == ("", 1, [])
    for headline, magnitude, pages in [
        ("TSUNAMI INFORMATION STATEMENT", 7.0, 0),
        ("A TSUNAMI WATCH IS IN EFFECT", 7.9, 1),
        ("PTWC TSUNAMI THREAT MESSAGE", 8.8, 2),
        ("THE TSUNAMI WARNING IS CANCELLED", 8.8, 2),
    ]:
        text = BULLETIN.format(headline=headline, magnitude=magnitude)
        server.deliver(name, mail(text), mail("Buy now", sender="tsunami.example <a@shop.example>"), at=ago())
        watch.poll()
        assert len(watch.pages) == pages
    incident = Incident.objects.get()
    assert (incident.title, incident.dossier.magnitude) == ("THE TSUNAMI WARNING IS CANCELLED", 8.8)
    with server.session(name) as imap:
        imap.select(readonly=True)
        assert imap.search(None, "SEEN")[1] == [b""]


def test_html_attachments_odd_encodings_and_huge_mails_are_all_read(watch, server, box, monkeypatch):
    monkeypatch.setattr(mailbox, "MOST_MAIL_BYTES", 5000)
    name = box(tls="starttls", port=server.port, folder="Météo & mer")
    attached = mail("See the attachment")
    attached.add_attachment(bytes(warning("GALLE")), "application", "octet-stream", filename="cap.xml")
    letters = [
        attached,
        mail("<style>p {}</style><p>Digue rompue à Galle</p>", "Crue", subtype="html", charset="latin-1"),
        mail("Storm\n" * 2000, "Long"),
        b"Subject: Odd\r\nContent-Type: text/plain; charset=nonesuch\r\n\r\nHigh \xff water",
    ]
    server.deliver(name, *letters, at=ago(), folder='"M&AOk-t&AOk-o &- mer"')
    watch.poll()
    reports = {item.report.title: item.report for item in watch.source.items.all()}
    assert sorted(watch.incidents) == ["Crue", "Long", "Odd", "Tsunami warning"]
    assert reports["Crue"].text == "Digue rompue à Galle" and "Only the first" in reports["Long"].fault


def test_each_failure_names_its_cause(watch, box):
    for keys, cause in [
        ({"ca_file": None}, "certificate is not trusted"),
        ({"folder": "Nowhere"}, 'no folder "Nowhere"'),
        ({"password": "wrong"}, "refused the username and password"),
    ]:
        box(**keys)
        watch.poll()
        assert cause in watch.source.remark
