"""What an activation report is made of. It is all plain text, so that it can be frozen as it stands.

Another part adds its own: its `report_sections.py` lists in `SECTIONS` functions that take the incident and
its released alerts, oldest first, and yield any number of sections.
"""

from datetime import datetime

from pydantic import BaseModel

from tocsin.alerts import timing
from tocsin.directory.models import Hub


class Section(BaseModel):
    """Facts, a table, or both."""

    title: str
    remark: str = ""
    facts: list[tuple[str, str]] = []
    columns: list[str] = []
    rows: list[list[str]] = []


def when(moment: datetime | None) -> str:
    """As the report writes a time: in the hub's zone, which its heading names."""
    return f"{timing.usable(moment).astimezone(Hub.get().zone):%Y-%m-%d %H:%M:%S}" if moment else ""
