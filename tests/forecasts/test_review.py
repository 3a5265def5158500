"""What the approver is shown of an alert with many areas."""

from shapely import box

from tests.forecasts.desk import OFF_GALLE, OFF_JAFFNA, OFF_MATARA, table
from tocsin.alerts import follow_ups
from tocsin.directory.models import Hub


def review(desk, alert):
    page = desk.client.get(f"/console/alerts/{alert.pk}/")
    summary = page.context["summary"]
    return page, summary, [text for text in summary.texts if text.medium == "sms"]


def test_samples_are_what_one_area_gets_and_each_wording_is_shown_once(world, desk):
    for n in range(8):
        world.place(f"BAY{n}", f"Bay {n} " + "of the long name " * 5, box(70, n, 71, n + 1))
    bays = [((n + 0.5, 70.5), 90, 1.5) for n in range(8)]
    desk.upload(table((OFF_GALLE, 30, 4), (OFF_MATARA, 40, 3), (OFF_JAFFNA, 99, 0.5), *bays))
    page, summary, (warning, advisory) = review(desk, desk.draft())
    assert "Galle. Wave height: 4 m" in warning.text
    assert "Jaffna. Wave height: 0.5 m" in advisory.text
    assert "text-cut" not in {finding.code for finding in summary.findings}
    assert page.text.count('<article class="stack tight" lang=') == 2


def test_a_cancel_is_shown_in_languages_that_nobody_was_warned_in(world, desk):
    Hub.objects.update(languages=["es"])
    world.person(areas="GALLE")
    spanish = world.person(areas="JAFFNA", language="es")
    desk.upload(table((OFF_GALLE, 30, 4)))
    unread = desk.release()
    desk.upload(table((OFF_JAFFNA, 30, 4)))
    read = desk.release()
    for kind in (follow_ups.Kind.FALSE_ALARM, follow_ups.Kind.CANCEL):
        (english, sample), (_, real) = (
            review(desk, *follow_ups.begin(desk.author, [alert], kind))[2] for alert in (unread, read)
        )
        assert (english.count, sample.count, real.count, len(spanish.texts)) == (1, 0, 1, 1)
        assert sample.text == real.text.replace("Jaffna", "Galle")
