import csv
import io
from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone
from lxml import html

from tocsin.web.console import charts, exports
from tocsin.web.console.charts import Mark, Series


def test_columns_are_stacked_to_scale_and_come_with_their_figures():
    series = [Series("Floods", [3, 0]), Series("<b>Fires</b>", [1, None])]
    chart = html.fromstring(charts.columns("Alerts", ["May", "June"], series))
    floods, fires = chart.xpath("//*[@class='plot']//rect")
    assert float(floods.get("height")) == 3 * float(fires.get("height"))
    assert float(fires.get("y")) + float(fires.get("height")) == float(floods.get("y"))
    assert [cell.text for cell in chart.xpath("//thead//th")] == ["Floods", "<b>Fires</b>"]
    assert [cell.text for cell in chart.xpath("//tbody//td")] == ["3", "1", "0", None]


def test_a_line_passes_over_a_gap_and_meets_its_mark():
    drawn = charts.lines("Score", "abc", [Series("Hub", [0.5, None, 0.9])], top=1, mark=Mark("Pass", 0.9))
    plot = html.fromstring(drawn).xpath("//*[@class='plot']")[0]
    (stroke,) = plot.xpath(".//g/line")
    assert stroke.get("y2") == plot.xpath(".//line[@class='mark']/@y1")[0]
    assert plot.xpath(".//text[@text-anchor='end']/text()") == ["0", "0.25", "0.5", "0.75", "1"]


def test_bars_fill_their_share_of_the_top():
    chart = html.fromstring(charts.bars("Reach", ["Galle"], [Series("", [0.25])], charts.percent, top=1))
    assert (chart.xpath("//rect/@width"), chart.xpath("//span/text()")) == (["25.00%"], ["25%"])


@pytest.mark.parametrize("draw", [charts.columns, charts.lines, charts.bars])
def test_a_chart_of_nothing_says_so(draw):
    assert "nothing to draw" in draw("Alerts", [], [Series("Floods", [])])
    assert "<svg" in draw("Alerts", ["May"], [Series("Floods", [0])])


def test_an_export_cannot_run_in_a_spreadsheet_and_keeps_its_numbers():
    row = ["=1+1", "a\r@b", -2, None, True, datetime(2030, 1, 1, tzinfo=UTC), timedelta(minutes=1)]
    with timezone.override("Asia/Colombo"):
        reply = exports.table("sample", "abcdefg", iter([row]))
    _, read = csv.reader(io.StringIO(reply.getvalue().decode("utf-8-sig"), newline=""))
    assert read == ["'=1+1", "a\r@b", "-2", "", "yes", "2030-01-01T05:30:00+05:30", "60.0"]
