from datetime import UTC, datetime

from tests.support.alerts import alert, info
from tocsin.cap import edxl


def private(addresses, **changes):
    return alert(info(headline="Close the harbour"), scope="Private", addresses=addresses, **changes)


def wrapped(xml, *addresses):
    return edxl.wrap(
        xml, distribution_id="d1", sender_id="a@example.org", sent=datetime.now(UTC), addresses=addresses
    )
