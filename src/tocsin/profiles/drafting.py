"""A profile's `[drafts]`: how an alert that is written in the console begins."""

import uuid
from datetime import UTC, datetime
from secrets import randbelow
from typing import Self

from pydantic import model_validator

from tocsin.cap.times import format_time
from tocsin.profiles.files import Table


class Drafting(Table):
    identifier: str = "{uuid}"
    sender: str = ""  # Such as "{user}@{domain}". Without it, the author chooses among the agency's.
    codes: tuple[str, ...] = ()  # Every alert has them.
    incident: bool = False  # A draft that belongs to no incident opens one.
    relayed_type: str = ""  # The message type of someone else's plain text.

    def new_identifier(self, *, agency: str, sent: datetime, serial: int) -> str:
        return self.identifier.format(
            uuid=uuid.uuid4(),
            agency="-".join(agency.split()),
            AGENCY="-".join(agency.upper().split()),
            sent=sent,
            time=format_time(sent),
            seconds=int(sent.timestamp()),
            random=f"{randbelow(1000):03}",
            serial=serial,
        )

    def sender_for(self, *, user: str, agency: str, domain: str) -> str:
        return self.sender.format(user=user, agency=agency, domain=domain)

    @model_validator(mode="after")
    def _patterns_work(self) -> Self:
        try:
            made = self.new_identifier(agency="a", sent=datetime.now(UTC), serial=1)
            made += self.sender_for(user="u", agency="a", domain="d")
        except (KeyError, IndexError, ValueError, AttributeError, TypeError) as error:
            raise ValueError(f"identifier or sender has a blank that cannot be filled: {error}.") from None
        if set(made) & set(" ,<&"):
            raise ValueError("An identifier or a sender cannot hold a space, a comma, < or &.")
        if not any(f"{{{blank}" in self.identifier for blank in ("uuid", "serial", "random")):
            raise ValueError("identifier needs {uuid}, {serial} or {random}, or two alerts would share one.")
        return self
