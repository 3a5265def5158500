import pytest

from tests.support.alerts import warning
from tocsin.alerts.models import Alert
from tocsin.directory.models import Token


def test_an_alert_is_shown_in_the_documented_shape(world):
    taken = world.accept(warning("GALLE"))
    assert set(taken) == {"id", "state", "findings", "done", "deliveries"}
    assert list(taken["deliveries"]) == ["queued", "sent", "delivered", "acknowledged", "failed", "skipped"]
    assert world.look(taken) == taken


@pytest.mark.parametrize("header", [None, "Bearer wrong", "Bearer", "Basic abc", "revoked"])
def test_a_caller_with_no_good_token_is_refused(world, header):
    headers = {"Authorization": header} if header else {}
    if header == "revoked":
        headers = world.headers()
        Token.objects.update(revoked_at="2020-01-01T00:00Z")
    reply = world.client.post("/api/v1/alerts", warning("GALLE"), "application/xml", headers=headers)
    assert (reply.status_code, reply["WWW-Authenticate"], Alert.objects.count()) == (401, "Bearer", 0)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda xml: xml[:200], "line 1"),
        (lambda xml: b"", "empty"),
        (lambda xml: b"<html/>", "html"),
        (lambda xml: xml.replace(b"<scope>Public</scope>", b""), "scope"),
        (lambda xml: b'<!DOCTYPE alert [<!ENTITY a "b">]>' + xml, "DOCTYPE"),
    ],
)
def test_unusable_input_is_answered_with_its_cause_and_changes_nothing(world, spoil, cause):
    reply = world.post(spoil(warning("GALLE")))
    assert (reply.status_code, Alert.objects.count()) == (422, 0)
    assert cause in " ".join(finding["message"] for finding in reply.json()["findings"])


@pytest.mark.parametrize(
    "content_type", ["application/x-www-form-urlencoded", "text/plain", "application/cap+xml"]
)
def test_the_body_is_read_whatever_type_it_claims(world, content_type):
    large = warning("GALLE", description="word " * 600_000)
    assert (
        world.client.post("/api/v1/alerts", large, content_type, headers=world.headers()).status_code == 201
    )


@pytest.mark.parametrize("unknown", ["1", "00000000-0000-0000-0000-000000000000"])
def test_an_unknown_id_is_404(world, unknown):
    assert world.client.get(f"/api/v1/alerts/{unknown}", headers=world.headers()).status_code == 404


def test_the_description_lists_every_answer(world):
    described = world.client.get("/api/v1/openapi.json").json()["paths"]["/api/v1/alerts"]["post"]
    assert set(described["responses"]) == {"200", "201", "401", "403", "409", "413", "422", "429", "503"}
