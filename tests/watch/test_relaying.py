from datetime import timedelta
from html import escape

import pytest

from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.publisher import ago, atom, embedding, linking, publisher
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin import cap
from tocsin.alerts.models import Alert, Incident
from tocsin.cap import edxl


@pytest.fixture
def resident(world):
    return world.person(**IN_GALLE)


def test_an_untrusted_feed_warns_nobody(watch, resident):
    watch.add("cap")
    watch.poll(atom(embedding(warning("GALLE"))))
    assert (len(watch.pages), resident.texts, Alert.objects.count()) == (1, [], 0)


def test_a_trusted_feed_warns_once_in_any_form(watch, site, resident):
    watch.add("cap", relay_as="met")
    xml = [warning("GALLE", headline=f"Form {number}") for number in range(5)]
    site.pages["/a.xml"] = xml[0]
    for feed in (
        b"<rss><channel><item><link>a.xml</link></item></channel></rss>",
        atom(embedding(xml[0]), embedding(xml[1]), f"<content>{escape(xml[2].decode())}</content>"),
        edxl.wrap(xml[3], distribution_id="1", sender_id="met", sent=ago()),
        xml[4],
    ):
        watch.poll(feed)
    assert sorted(text[:6] for text in resident.texts) == [f"Form {number}" for number in range(5)]


def test_it_has_its_agency_s_authority_and_no_more(watch, world, resident):
    northerner = world.person(**IN_JAFFNA)
    world.agency("south", areas=["SOUTH"], release="approval", parent="met")
    watch.add("cap", relay_as="south")
    watch.poll(atom(embedding(warning("JAFFNA", headline="North")), embedding(warning("GALLE"))))
    assert (resident.texts, northerner.texts, Alert.objects.get().state) == ([], [], "in_review")
    assert "may not warn outside its areas" in Incident.objects.get(title="North").dossier.text


def test_a_signature_survives_being_embedded(watch, world, resident, tmp_path):
    key, certificate = cap.create_signing_key("Weather")
    (tmp_path / "met.pem").write_bytes(certificate)
    world.agency("signer", certificates=[str(tmp_path / "met.pem")], require_signature=True)
    watch.add("cap", relay_as="signer")
    signed = cap.sign(warning("GALLE", headline="Signed"), key, certificate).split(b"?>", 1)[-1]
    watch.poll(atom(embedding(signed), embedding(warning("GALLE", headline="Unsigned"))))
    assert [text[:6] for text in resident.texts] == ["Signed"]


def test_an_exercise_envelope_cannot_hold_a_real_alert(watch, resident):
    watch.add("cap", relay_as="met")
    envelope = edxl.wrap(warning("GALLE"), distribution_id="1", sender_id="met", sent=ago())
    watch.poll(envelope.replace(b"Status>Actual", b"Status>Exercise"))
    assert resident.texts == [] and "envelope says Exercise" in watch.source.items.get().report.fault


def test_an_alert_that_comes_with_its_cancel_never_goes_out(watch, resident):
    watch.add("cap", relay_as="met")
    dead, live = warning("GALLE"), warning("GALLE", headline="Live")
    watch.poll(atom(*map(embedding, [dead, cancel(dead), live, cancel(live, status="Test")])))
    assert ([text[:4] for text in resident.texts], watch.incidents) == (["Live"], ["Live"])


@pytest.mark.parametrize("way", ["beside", "archive"])
def test_a_cancel_finds_its_warning_through_an_update_that_was_missed(watch, world, site, resident, way):
    watch.add("cap", relay_as="met", min_level="Severe", archive_url=site.url + "/archive/{identifier}.xml")
    first = warning("GALLE")
    watch.poll(atom(embedding(first)))
    world.advance(minutes=1)
    missed = update(first, info(area(codes=["GALLE"]), headline="Missed"), identifier="two")
    world.advance(minutes=1)
    site.pages |= {f"/{way}/two.xml": missed, "/beside/three.xml": cancel(missed, identifier="three")}
    watch.poll(atom(linking("/beside/three.xml")))
    assert len(resident.texts) == 2 and "cancel" in resident.texts[1].lower()
    assert not Alert.objects.filter(state="released", msg_type__in=["Alert", "Update"])
    assert Incident.objects.get().alerts.count() == 3


def test_a_first_poll_relays_what_is_still_in_force_and_pages_nobody(watch, site, resident):
    def issued(headline, hours_ago, hours_long):
        sent = ago(hours=hours_ago).replace(microsecond=0)
        block = info(area(codes=["GALLE"]), headline=headline, expires=sent + timedelta(hours=hours_long))
        return alert(block, sent=sent), sent

    (linked, at), (dead, dead_at) = issued("Linked", 50, 72), issued("Cancelled", 60, 72)
    ended = ago(hours=40).replace(microsecond=0)
    site.pages |= {"/linked": linked, "/dead": dead, "/end": cancel(dead, sent=ended)}
    entries = [linking("/linked", at), linking("/dead", dead_at), linking("/end", ended)]
    entries += [embedding(issued(*one)[0]) for one in (("Embedded", 3, 6), ("Expired", 3, 2))]
    watch.add("cap", relay_as="met")
    watch.poll(atom(*entries))
    watch.poll()
    assert sorted(text.partition(".")[0] for text in resident.texts) == ["Embedded", "Linked"]
    assert (sorted(watch.incidents), watch.pages) == (["Embedded", "Linked"], [])


def test_an_old_entry_is_fetched_only_when_something_refers_to_it(watch, site, resident):
    watch.add("cap", relay_as="met")
    site.pages["/17"] = old = alert(info(area(codes=["GALLE"])), sent=ago(days=8).replace(microsecond=0))
    entry = linking("/17", ago(days=8).replace(microsecond=0))
    watch.poll(atom(entry))
    assert site.requests == [("/feed", 200)]
    watch.poll(atom(entry, embedding(update(old, info(area(codes=["GALLE"]), headline="Newer")))))
    assert watch.source.items.exclude(xml=b"").count() == 2
    assert [text[:40].count("Newer") for text in resident.texts] == [1]


def test_a_failing_link_pages_from_the_summary_and_is_tried_until_it_works(watch, world, site, resident):
    watch.add("cap", relay_as="met")
    watch.poll(atom(linking("/late")))
    assert (len(watch.pages), resident.texts) == (1, [])
    world.advance(minutes=4)
    watch.poll()
    assert "answered 404" in watch.alarms[0]
    site.pages["/late"] = warning("GALLE")
    watch.poll()
    assert (len(resident.texts), watch.incidents, watch.alarms) == (1, ["Tsunami warning"], [])


def test_links_and_redirects_stay_out_of_private_networks_and_get_no_login(watch, site, resident):
    url = site.url.replace("//", "//hub:secret@") + "/feed"
    with publisher() as other:
        other.pages = {"/a": warning("GALLE"), "/b": warning("GALLE")}
        site.pages["/hop"] = (302, {"Location": f"{other.url}/b"})
        watch.add("cap", url=url, relay_as="met")
        watch.poll(atom(linking(f"{other.url}/a"), linking("/hop")))
        assert (other.requests, resident.texts) == ([], [])
        assert ["allow_networks" in item.report.fault for item in watch.source.items.all()] == [True, True]
        watch.add("cap", url=url, relay_as="met", allow_networks="127.0.0.1")
        watch.poll()
        assert (len(resident.texts), other.logins, all(site.logins)) == (2, [None, None], True)
    assert not watch.source.items.filter(content__contains="secret")
