from datetime import timedelta

from django.utils import timezone

from tests.support.alerts import warning
from tocsin.alerts.models import Alert
from tocsin.database.prepared import prepared


def test_a_query_is_built_once_for_each_shape_and_follows_its_arguments(world):
    built = []

    @prepared
    def live(now, senders, is_reversed):
        built.append(len(senders))
        found = Alert.objects.filter(expires_at__gt=now).exclude(sender__in=senders)
        return found.order_by("-sender" if is_reversed else "sender").values_list("sender")

    for sender in "abc":
        world.accept(warning("GALLE").replace(b"<sender>met@example.org", f"<sender>{sender}".encode()))
    now = timezone.now()
    assert live(now, [], False) == [("a",), ("b",), ("c",)]
    assert live(now + timedelta(days=2), [], False) == []
    assert live(now, ["a"], True) == [("c",), ("b",)]
    assert live(now, ["c"], True) == [("b",), ("a",)]
    assert live(now, ["c", "a"], False) == [("b",)]
    assert built == [0, 1, 2]
