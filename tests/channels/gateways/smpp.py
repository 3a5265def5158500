from contextlib import contextmanager
from functools import partial

from tests.channels.gateways import Gateway
from tests.channels.sending import PHONE
from tests.support.command import free_port
from tests.support.sms_centre import BAD_NUMBER, THROTTLED, sms_centre

FAULTS = {"silence": "silence", "hang_up": "hang up", "throttling": THROTTLED, "refusal": BAD_NUMBER}


@contextmanager
def gateway(folder):
    with sms_centre() as centre:
        yield Gateway(
            settings=centre.settings,
            taken=centre.texts,
            down={"port": free_port()},
            faults={name: partial(centre.do, "fail", fault) for name, fault in FAULTS.items()},
            address=PHONE,
            secret_key="password",
        )
