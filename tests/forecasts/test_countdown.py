from datetime import UTC, datetime, timedelta

import pytest

from tocsin import cap
from tocsin.alerts import countdown

NOW = datetime(2030, 1, 31, tzinfo=UTC)


@pytest.mark.parametrize(
    ("stated", "minutes_left", "recorded", "expected"),
    [
        ("Future", 181, "Immediate=60 Expected=180", "Future"),
        ("Future", 180, "Immediate=60 Expected=180", "Expected"),
        ("Expected", -5, "Immediate=60 Expected=180", "Immediate"),
        ("Immediate", 500, "Immediate=60 Expected=180", "Immediate"),
        ("Past", 5, "Immediate=60", "Past"),
        ("Future", 5, "Immediate=soon", "Future"),
    ],
)
def test_urgency_only_rises_and_only_by_the_recorded_thresholds(stated, minutes_left, recorded, expected):
    info = cap.Info(
        categories=(cap.Category.GEO,),
        event="Tsunami",
        urgency=cap.Urgency(stated),
        severity=cap.Severity.SEVERE,
        certainty=cap.Certainty.LIKELY,
        onset=NOW + timedelta(minutes=minutes_left),
        parameters=(cap.NamedValue(countdown.PARAMETER, recorded),),
    )
    envelope = {"status": cap.Status.ACTUAL, "msg_type": cap.MsgType.ALERT, "scope": cap.Scope.PUBLIC}
    message = cap.Alert(identifier="1", sender="hub", sent=NOW, infos=(info,), **envelope)
    assert countdown.with_urgency_as_of(message, NOW).infos[0].urgency == expected
