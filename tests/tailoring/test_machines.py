import io

import pytest
from lxml import etree

from tests.cap.oasis import is_valid
from tests.channels.web_server import web_server
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.needs import shared
from tests.support.world import IN_GALLE, counted
from tests.tailoring.coast import clock, enrol, forecast, ten_districts
from tocsin import cap, home
from tocsin.cap import edxl
from tocsin.directory.faults import BreaksRules
from tocsin.directory.recipient_export import export_recipients


@pytest.fixture
def server(world):
    world.apply("channels", name="systems", kind="endpoint", allow_networks="127.0.0.1")
    with web_server() as started:
        yield started


def received(server):
    assert all(is_valid(request.body) for request in server.requests)
    return [cap.read(request.body).alert for request in server.requests]


def is_signed_by_the_hub(xml):
    return cap.verify(xml, [home.read_key(home.certificate_file())]).trusted


def exported():
    export_recipients(out := io.StringIO())
    return out.getvalue()


def test_a_wordless_forecast_becomes_a_spanish_expert_s_cap_text_and_mail(world, server):
    """The worked example of DEWS's information logistics: figures in, three worded CAP elements out."""
    world.apply("categories", code="rescue", vocabulary="expert")
    world.apply(
        "templates",
        event="Tsunami Warning",
        vocabulary="expert",
        language="es",
        headline="Ola peligrosa en camino",
        description="{{ area }} la espera a las {{ parameters.arrivalTime[-5:] }}, con "
        "{{ parameters.waveHeight }} {{ units.waveHeight }}: {{ certainty }}, {{ severity }}, {{ urgency }}.",
        instruction="Abra los refugios y avise a los alcaldes.",
    )
    addresses = {"cap": server.url, "sms": "0771234567", "email": "r@example.org"}
    enrol(id="r", category="rescue", language="es", areas="GALLE", **addresses)
    wordless = {"headline": None, "instruction": None, "urgency": "Expected"}
    world.issue(alert(forecast("GALLE", "4.87", 75, **wordless), forecast("MATARA", "9", 20, **wordless)))
    words = (
        "Ola peligrosa en camino",
        f"Galle la espera a las {clock(75)}, con 4.87 m: probable, peligro extremo, actúe pronto.",
        "Abra los refugios y avise a los alcaldes.",
    )
    [block] = received(server)[0].infos
    assert (block.language, block.headline, block.description, block.instruction) == ("es", *words)
    assert (block.certainty, block.severity, block.urgency) == ("Likely", "Extreme", "Expected")
    assert world.sms.taken[0].text.startswith("{}. {} {} Hasta ".format(*words))
    assert world.email.taken[0].subject == words[0]
    assert world.email.taken[0].text.startswith("\n\n".join(words))


def test_a_system_takes_its_own_blocks_and_places_signed_by_the_hub(world, server):
    coast, elsewhere = ten_districts(), area(codes=["JAFFNA"])
    world.apply("templates", text="A whole message is no part of a block")
    enrol(id="m", cap=f"{server.url}/in?key=A", language="es", areas="D2|D7")
    blocks = [info(coast, elsewhere, language=tag) for tag in ("en", "es")]
    world.issue(original := alert(*blocks, info(elsewhere, event="Flood")))
    [extract], [request] = received(server), server.requests
    [block] = extract.infos
    [own] = block.areas
    assert (block.language, block.description, own.description) == ("es", "", "Distrito 2, Distrito 7")
    assert [code.value for code in own.geocodes] == ["D2", "D7"]
    assert extract.reference == cap.read(original).alert.reference
    assert (request.target, request.headers["Content-Type"]) == ("/in?key=A", "application/cap+xml")
    assert is_signed_by_the_hub(request.body)


def test_an_envelope_is_valid_and_addressed_to_its_recipient_alone(world, server):
    for name in "ab":
        enrol(id=name, edxl=f"{server.url}/{name}", areas="GALLE")
    world.issue(warning("GALLE"))
    schema = etree.XMLSchema(etree.parse(shared("data/schemas/EDXL-DE_Schema_v1.0.xsd")))
    assert len(server.requests) == 2
    for request in server.requests:
        schema.assertValid(etree.fromstring(request.body))
        envelope = edxl.envelope_of(request.body)
        assert envelope.addresses == (("url", server.url + request.target),)
        assert request.headers["Content-Type"] == "application/xml"
        assert is_valid(envelope.alert_xml) and is_signed_by_the_hub(envelope.alert_xml)


def test_every_correction_follows_even_with_no_news_and_the_webhook_s_goes_once(world, server):
    enrol(id="m", cap=server.url, areas="GALLE")
    world.issue(first := warning("GALLE"))
    world.issue(second := update(first, info(area(codes=["GALLE"]))))
    assert counted(world.issue(cancel(second))) == {"sent": 2}
    taken = received(server)
    assert [one.msg_type for one in taken] == ["Alert", "Update", "Cancel"]
    assert [one.references for one in taken[1:]] == [(one.reference,) for one in taken[:2]]


def test_scope_holds_for_a_system(world, server):
    world.person(groups="police", **IN_GALLE)
    enrol(id="m", cap=server.url, areas="GALLE")
    secret = {"scope": "Restricted", "restriction": "police", "note": "Secret"}
    block = info(area(codes=["GALLE"]), headline="Secret")
    world.issue(alert(block, **secret))
    world.issue(first := warning("GALLE"))
    world.issue(update(first, block, **secret))
    assert [(one.msg_type, len(one.infos)) for one in received(server)] == [("Alert", 1), ("Update", 0)]
    assert not any(word in server.requests[1].body for word in (b"Secret", b"police"))


def test_an_exercise_stays_one_and_reaches_only_those_who_take_part(world, server):
    enrol(id="in", edxl=server.url, areas="GALLE", category="warden")
    enrol(id="out", cap=server.url, areas="GALLE", category="public")
    world.issue(alert(info(area(codes=["GALLE"])), status="Exercise"))
    [envelope] = (edxl.envelope_of(request.body) for request in server.requests)
    extract = cap.read(envelope.alert_xml).alert
    assert (envelope.status, extract.status) == ("Exercise", "Exercise")
    assert extract.infos[0].headline == "EXERCISE: Tsunami warning"


def test_a_system_that_may_have_had_the_alert_is_sent_its_cancel(world, server):
    enrol(id="m", cap=server.url, areas="GALLE")
    server.faults.append((500, "Broken"))
    world.issue(first := warning("GALLE"))
    world.issue(cancel(first))
    assert [one.msg_type for one in received(server)] == ["Alert", "Cancel"]


@pytest.mark.parametrize(
    ("channels", "texts", "mails"), [("", 1, 1), ("Email", 0, 1), ("sms|email", 1, 1), ("voice", 1, 1)]
)
def test_a_recipient_chooses_media_but_an_unmet_choice_costs_no_warning(world, channels, texts, mails):
    enrol(id="p", sms="0771234567", email="p@example.org", areas="GALLE", channels=channels)
    world.issue(warning("GALLE"))
    assert (len(world.sms.taken), len(world.email.taken)) == (texts, mails)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("channels", "emial", 'mean "email"'),
        ("cap", "ftp://127.0.0.1/", "web address"),
        ("edxl", "http://u:p@127.0.0.1/", "password"),
    ],
)
def test_a_bad_cell_is_refused_with_its_row(world, column, value, cause):
    with pytest.raises(BreaksRules, match=f"Row 2: .*{cause}"):
        enrol(id="p", sms="0771234567", **{column: value})


def test_the_export_has_the_optional_columns_only_when_someone_uses_them(world):
    world.person(**IN_GALLE)
    assert exported().splitlines()[0] == "id,name,category,language,sms,email,voice,areas,lat,lon,groups"
    enrol(id="z", edxl="http://127.0.0.1:9/In", channels="edxl")
    enrol(id="z", name="Siren")
    header, _, row = exported().splitlines()
    assert (header.split(",")[-3:], row.split(",")[-2:]) == (
        ["groups", "channels", "edxl"],
        ["edxl", "http://127.0.0.1:9/In"],
    )
