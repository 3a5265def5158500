import pytest
from shapely import box

from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import IN_GALLE, codes
from tocsin import cap
from tocsin.alerts.models import Alert
from tocsin.directory.models import Agency

GALLE = area(codes=["GALLE"])


@pytest.mark.parametrize(
    ("limit", "within", "beyond"),
    [
        ({"senders": ["a@b"]}, lambda: alert(info(GALLE), sender="a@b"), lambda: warning("GALLE")),
        ({"events": ["flood"]}, lambda: warning("GALLE", event="Flood"), lambda: warning("GALLE")),
        (
            {"scopes": ["Public"]},
            lambda: warning("GALLE"),
            lambda: alert(info(), scope="Private", addresses="x"),
        ),
        ({"areas": ["test:SOUTH"]}, lambda: warning("GALLE"), lambda: warning("GALLE", "JAFFNA")),
        ({"areas": ["GALLE"]}, lambda: warning("GALLE"), lambda: warning("SOUTH")),
        ({"areas": ["GALLE"]}, lambda: alert(info(area("Galle"))), lambda: alert(info(area("Matara")))),
        ({"areas": ["GALLE"]}, lambda: warning(circle="6.5,81 1.5"), lambda: warning(circle="6.5,81 2.5")),
    ],
    ids=["sender", "event", "scope", "area", "wider area", "area by name", "shape over the border"],
)
def test_an_agency_is_kept_within_its_authority(world, limit, within, beyond):
    world.agency("local", **limit)
    refusal = world.post(beyond(), "local")
    assert (refusal.status_code, Alert.objects.count()) == (403, 0)
    assert codes(refusal.json()) == {f"authority-{next(iter(limit))[:-1]}"}
    assert world.issue(within(), "local")["state"] == "released"


def test_a_place_of_another_scheme_is_allowed_by_its_ground(world):
    world.place("Z1", "Inside", box(80.2, 6.2, 80.4, 6.4), scheme="ZONE")
    world.place("Z2", "Astride", box(80.8, 6.2, 81.2, 6.4), scheme="ZONE")
    world.agency("local", areas=["GALLE"])
    replies = [world.post(alert(info(area(codes=[code], scheme="ZONE"))), "local") for code in ("Z1", "Z2")]
    assert [reply.status_code for reply in replies] == [201, 403]


def test_a_translated_event_is_allowed_but_a_second_hazard_is_not(world):
    world.agency("local", events=["Tsunami"])
    assert world.post(alert(info(GALLE), info(GALLE, language="si", event="සුනාමි")), "local").status_code == 201
    assert world.post(alert(info(GALLE), info(GALLE, event="Missile")), "local").status_code == 403


def test_an_agency_uses_only_its_channels_but_its_corrections_follow_any(world):
    resident = world.person(email="r@example.org", **IN_GALLE)
    world.agency("top", channels=["email"])
    world.agency("local", parent="top")
    world.issue(warning("GALLE"), "top")
    assert (resident.texts, world.webhook.taken, len(world.email.taken)) == ([], [], 1)
    world.issue(original := warning("GALLE"), "local")
    world.issue(cancel(original), "top")
    assert (len(resident.texts), len(world.webhook.taken)) == (2, 2)


def test_a_correction_in_review_ends_nothing_yet(world):
    first = world.issue(original := warning("GALLE"))
    world.agency("met", release="approval")
    world.issue(cancel(original))
    assert world.look(first)["state"] == "released"


def test_a_signature_that_fails_is_a_warning_unless_the_agency_requires_one(world):
    own, foreign = cap.create_signing_key("Met"), cap.create_signing_key("Someone")
    tampered = cap.sign(warning("GALLE"), *own).replace(b"high ground", b"the beach")
    assert "signature-unverified" in codes(world.issue(tampered))
    Agency.objects.update(require_signature=True, certificates=[own[1].decode()])
    attempts = [warning("GALLE"), cap.sign(warning("GALLE"), *foreign), cap.sign(warning("GALLE"), *own)]
    assert [world.post(xml).status_code for xml in attempts] == [403, 403, 201]


@pytest.mark.parametrize(("language", "event"), [("en", "Missile"), ("es", "Tsunami")])
def test_a_permitted_event_in_one_language_does_not_vouch_for_another_hazard(world, language, event):
    world.agency("rivers", events=["Flood"])
    xml = alert(info(GALLE, language=language, event=event), info(GALLE, language="fr", event="Flood"))
    assert world.post(xml, "rivers").status_code == 403


def test_officers_hear_that_their_system_s_alert_was_refused_but_not_of_every_retry(world):
    world.agency("rivers", parent="met", events=["Flood"])
    for _retry in range(3):
        assert world.post(warning("GALLE"), "rivers").status_code == 403
    world.advance(minutes=16)
    assert world.post(b"<alert>", "rivers").status_code == 422
    world.work()
    beyond, unreadable = world.officer.texts
    assert beyond.startswith("Alert REFUSED, it has not been sent: It was posted for Rivers.")
    assert 'may not warn of "Tsunami"' in beyond and "XML" in unreadable


def test_a_translation_of_one_of_two_permitted_events_is_permitted(world):
    world.agency("coast", events=["Tsunami", "Flood"])
    galle = area(codes=["GALLE"])
    blocks = info(galle), info(galle, event="Flood"), info(galle, language="de", event="Hochwasser")
    assert world.post(alert(*blocks), "coast").status_code == 201
