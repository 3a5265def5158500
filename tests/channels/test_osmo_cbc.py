"""Against osmo-cbc's contract, with tshark reading the pages."""

import pytest
from pydantic import ValidationError
from shapely import box

from tests.channels.sending import SINHALA, TAMIL, broadcast, message, send
from tests.support import alerts
from tests.support.area_centres import osmo_cbc, pages_of, text_of
from tests.support.decoders import tshark
from tocsin.channels import build
from tocsin.channels.base import Refused, TryAgain
from tocsin.delivery.models import Delivery

GALLE = alerts.area(codes=["GALLE"])


@pytest.fixture
def centre():
    with osmo_cbc() as started:
        started.settings = {"url": started.url, "covers": "6.2,80.2 6.8,80.2 6.8,80.8 6.2,80.2; 6.5,80.5 9"}
        yield started


def air(centre, *broadcasts, **settings):
    send("osmo-cbc", centre.settings | settings, *(message("", broadcast=one) for one in broadcasts))
    return {identifier: text_of(order) for identifier, order in centre.on_air.items()}


def chain(*changes):
    """A warning, and a correction for each of the changes."""
    first = alerts.warning("GALLE")
    sent = [broadcast(first)]
    for correct, *infos in changes:
        sent.append(broadcast(correct(first, *infos), earlier=sent))
    return sent


def test_tshark_reads_what_is_posted_in_english_sinhala_and_tamil(centre):
    blocks = [("en", "Tsunami warning", "Move inland"), ("si", SINHALA, None), ("ta", TAMIL, None)]
    infos = [alerts.info(GALLE, language=tag, headline=h, instruction=i) for tag, h, i in blocks]
    air(centre, broadcast(alerts.alert(*infos), number=1030))
    english, others = tshark([page for order in centre.taken for page in pages_of(order)])
    assert english["message_content"] == "Tsunami warning. Move inland. The coast."
    assert others["message_content"] == f"{SINHALA} The coast.\n\n{TAMIL} The coast."
    assert [one["message-identifier"] for one in (english, others)] == ["4372", "4385"]
    assert (english["message_code"], english["update_number"]) == ("6", "1")


def test_the_repeats_end_with_the_alert(centre):
    air(centre, broadcast(), repetition=10)
    (order,) = centre.taken
    assert (order["category"], order["repetition_period"]) == ("high_priority", 10)
    assert 3500 < order["num_of_bcast"] * 10 * 1.883 <= 3600


def test_corrections_replace_the_warning_under_its_identifier_with_new_serial_numbers(centre):
    milder = alerts.info(GALLE, headline="Smaller waves", severity="Minor")
    first, update, cancel = chain((alerts.update, milder), (alerts.cancel,))
    assert air(centre, first, update) == {4372: "UPDATE: Smaller waves. Go to high ground now. The coast."}
    assert air(centre, cancel) == {4372: "CANCELLED: Smaller waves. The coast."}
    assert len({pages_of(order)[0][:2] for order in centre.taken}) == 3


def test_an_update_of_another_class_stops_the_old_message(centre):
    assert list(air(centre, *chain((alerts.update, alerts.info(GALLE, certainty="Observed"))))) == [4371]


@pytest.mark.parametrize("false_one", [0, 1])
def test_a_cancel_leaves_another_warning_on_the_air_across_restarts(bare_world, centre, false_one):
    """Each round of the world's worker has a new instance of the channel."""
    bare_world.apply("channels", name="cells", kind="osmo-cbc", **centre.settings)
    names = ["Tsunami", "Dam break"]
    warnings = [alerts.warning("GALLE", headline=name) for name in names]
    for warning in warnings:
        bare_world.issue(warning)
    serial = pages_of(centre.taken[1 - false_one])[0][:2]
    bare_world.issue(alerts.cancel(warnings[false_one]))
    starts = {n: text.partition(".")[0] for n, text in air(centre).items()}
    assert starts == {4372: names[1 - false_one], 4396: f"CANCELLED: {names[false_one]}"}
    assert pages_of(centre.on_air[4372])[0][:2] == serial
    bare_world.issue(alerts.cancel(warnings[1 - false_one]))
    assert air(centre)[4372].startswith("CANCELLED")


def test_an_all_clear_leaves_another_warning_on_the_air_and_gives_way_to_a_new_one(bare_world, centre):
    def on_air():
        return {n: text.partition(".")[0] for n, text in air(centre).items()}

    bare_world.apply("channels", name="cells", kind="osmo-cbc", **centre.settings)
    bare_world.issue(dam := alerts.warning("GALLE", headline="Dam break"))
    bare_world.issue(wave := alerts.warning("GALLE", headline="Tsunami"))
    over = alerts.info(GALLE, headline="All clear", responseType="AllClear", urgency="Past")
    bare_world.issue(clear := alerts.update(wave, over))
    assert on_air() == {4372: "Dam break", 4396: "UPDATE: All clear"}
    bare_world.issue(alerts.cancel(dam))
    assert on_air() == {4372: "CANCELLED: Dam break", 4396: "UPDATE: All clear"}
    bare_world.issue(alerts.update(clear, alerts.info(GALLE, headline="Second wave")))
    assert on_air() == {4372: "UPDATE: Second wave"}


def test_a_cancel_with_no_identifier_free_only_stops_its_warning(bare_world, centre):
    bare_world.apply("channels", name="cells", kind="osmo-cbc", **centre.settings)
    bare_world.issue(alerts.warning("GALLE", headline="Swell", severity="Minor"))
    bare_world.issue(wind := alerts.warning("GALLE", headline="Wind", severity="Minor"))
    bare_world.issue(alerts.cancel(wind))
    assert {n: text[:5] for n, text in air(centre).items()} == {4396: "Swell"}
    assert "not broadcast" in Delivery.objects.filter(address="cells").latest("pk").detail


def test_a_failure_after_the_first_language_may_have_been_sent(centre):
    centre.faults += [(201, ""), (503, "")]
    with pytest.raises(TryAgain) as raised:
        air(centre, broadcast(alerts.alert(alerts.info(GALLE), alerts.info(GALLE, language="si"))))
    assert raised.value.maybe_sent


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (lambda: broadcast(ground=box(80, 6, 80.5, 7)), "does not cover all of it"),
        (
            lambda: broadcast(alerts.alert(alerts.info(GALLE), scope="Restricted", restriction="x")),
            "every phone",
        ),
        (
            lambda: broadcast(alerts.alert(alerts.info(GALLE), alerts.info(alerts.area(codes="M")))),
            "different",
        ),
    ],
)
def test_what_is_not_for_everyone_on_the_network_is_never_widened(centre, given, cause):
    assert cause in build("osmo-cbc", centre.settings).declines(given())
    with pytest.raises(Refused, match=cause):
        air(centre, given())
    assert centre.taken == []


def test_practice_has_identifiers_of_its_own_and_a_test_airs_only_for_a_test_partner(centre):
    test, drill = (broadcast(alerts.alert(alerts.info(GALLE), status=one)) for one in ("Test", "Exercise"))
    assert air(centre, test) == {}
    on_air = air(centre, test, drill, test_partner=True)
    assert {n: text.partition(":")[0] for n, text in on_air.items()} == {4380: "TEST", 4381: "EXERCISE"}


def test_the_preview_is_what_airs_and_tells_of_a_cut(centre):
    long = broadcast(alerts.warning("GALLE", instruction="Walk to high ground. " * 40))
    (shown,) = build("osmo-cbc", centre.settings).preview(long)
    assert shown.label == "Cell broadcast 4372: 4 pages of GSM-7, cut to fit"
    assert air(centre, long) == {4372: shown.text}
    assert shown.text.endswith("The coast. http://hub.test/alerts/1")


@pytest.mark.parametrize("covers", ["", "Galle", "6,80", "96,80 5", "6,80 nan", "6,80 0"])
def test_the_network_must_have_ground(centre, covers):
    with pytest.raises(ValidationError, match="polygons"):
        build("osmo-cbc", centre.settings | {"covers": covers})
