"""Public alerts of status Test. They are only logged, but channels that are test partners carry them."""

from tocsin import cap
from tocsin.alerts import authority
from tocsin.alerts.models import Alert
from tocsin.channels.base import AreaSettings
from tocsin.directory import channels
from tocsin.directory.models import Agency, Channel

_WARNINGS = (cap.MsgType.ALERT, cap.MsgType.UPDATE, cap.MsgType.CANCEL)


def is_silent_test(alert: Alert | cap.Alert) -> bool:
    return (alert.status, alert.scope) == (cap.Status.TEST, cap.Scope.PUBLIC) and alert.msg_type in _WARNINGS


def has_partner(agency: Agency | None) -> bool:
    """Among the channels that the agency may use. With no agency, among all."""
    rows = Channel.objects.filter(enabled=True)
    open_to_it = (
        channels.usable(r) for r in rows if not agency or authority.permits(agency.channels, r.name)
    )
    return any(
        one and isinstance(one.settings, AreaSettings) and one.settings.test_partner for one in open_to_it
    )
