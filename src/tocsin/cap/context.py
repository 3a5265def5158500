"""What the reader of one value knows, and where it reports."""

from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Literal

from tocsin.cap.findings import Level
from tocsin.cap.model import Polygon
from tocsin.cap.report import Element, Report
from tocsin.cap.schema import Version

DateOrder = Literal["DMY", "MDY"]


@dataclass(slots=True)
class Context:
    report: Report
    version: Version
    timezone: tzinfo | None
    date_order: DateOrder | None
    element: Element
    signed: bool = False
    points: int = 0
    # An alert repeats its outlines in every language.
    polygons: dict[str, Polygon] = field(default_factory=dict)

    def repair(self, code: str, message: str, level: Level = Level.ERROR) -> None:
        self.report.repair(code, self.element, message, level)

    def refuse(self, code: str, message: str) -> None:
        self.report.refuse(code, self.element, message)
