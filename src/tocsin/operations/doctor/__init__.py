"""A check of a hub's set-up and links. It sends nobody anything."""

import logging
from collections.abc import Iterator

from tocsin.errors import Problem
from tocsin.operations.doctor import links, machine, set_up
from tocsin.operations.doctor.finding import Finding

logger = logging.getLogger(__name__)

_CHECKS = {
    "database": machine.database,
    "audit log": machine.audit_log,
    "disk": machine.disk,
    "keys": machine.keys,
    "clock": machine.clock,
    "backup": machine.backup,
    "profile": set_up.profile,
    "set-up": set_up.directory,
    "worker": links.worker,
    "broker": links.broker_link,
    "url": links.own_url,
    "channels": links.channel_links,
    "sources": links.source_links,
    "alarms": set_up.standing_alarms,
}


def examine() -> Iterator[Finding]:
    """A check that cannot be made is a fault, and does not stop the others."""
    for subject, check in _CHECKS.items():
        try:
            yield from check()
        except Problem as problem:
            yield Finding("error", subject, str(problem))
        except Exception as error:
            logger.exception("The doctor could not check the %s.", subject)
            yield Finding("error", subject, f"The check stopped on {type(error).__name__}.")
