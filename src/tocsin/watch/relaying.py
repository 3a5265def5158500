"""Passing on the alerts of a trusted source, as if its agency had posted them."""

from tocsin.alerts import intake
from tocsin.directory import agencies
from tocsin.directory.models import Agency
from tocsin.errors import Problem
from tocsin.watch import kinds
from tocsin.watch.models import Item


def agency_of(keys: kinds.Keys) -> Agency | None:
    if not (isinstance(keys, kinds.Relaying) and keys.relay_as):
        return None
    agency = agencies.find(keys.relay_as)
    if isinstance(keys, kinds.Mailbox) and not agency.require_signature:
        raise Problem(f"Anyone can send mail under any name, so {agency} must have require_signature.")
    return agency


def relay(item: Item, keys: kinds.Keys) -> None:
    """Leaves the alert or the refusal on the item, which the caller saves."""
    try:
        if agency := agency_of(keys):
            item.alert = intake.submit(bytes(item.xml), agency, actor=f"source:{item.source}").alert
    except Problem as problem:
        item.refusal = str(problem)
