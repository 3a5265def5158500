import re
from pathlib import Path

from django.core import checks

from tests.support import files
from tocsin.directory import setup


def complaints():
    return [
        found.id
        for found in checks.run_checks(tags=["security"], include_deployment_checks=True)
        if not found.is_silenced()
    ]


def test_the_deployment_check_is_clean_once_the_hub_s_url_is_https(world):
    assert complaints() == ["tocsin.W001"]
    assert not world.client.get("/console/login/").cookies["csrftoken"]["secure"]
    setup.apply(files.table("[hub]", url="https://hub.test").encode(), actor="test")
    assert complaints() == []
    page = world.client.get("/console/login/", secure=True)
    assert (page.cookies["csrftoken"]["secure"], page["Strict-Transport-Security"]) == (
        True,
        "max-age=31536000",
    )


def test_a_form_from_another_site_is_refused_though_that_check_is_silenced(world, client):
    client.handler.enforce_csrf_checks = True
    client.force_login(world.user("ana", "author"))
    assert client.post("/console/logout/").status_code == 403


def test_only_the_banner_may_be_framed(world):
    framing = [world.client.get(path).get("X-Frame-Options") for path in ("/", "/console/login/", "/banner")]
    assert framing == ["DENY", "DENY", None]


def test_the_example_proxy_answers_for_the_hub_when_a_gateway_names_no_host():
    """Kannel names none, and crashes when the handshake is refused."""
    written = (Path(__file__).parents[2] / "deploy/Caddyfile").read_text()
    assert re.findall(r"default_sni (\S+)", written) == re.findall(r"^(\S+) \{$", written, re.MULTILINE) != []
