"""What a form is given, and what it gives back."""

from dataclasses import dataclass, field

from tocsin import cap
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness


@dataclass(frozen=True)
class Order:
    alert: cap.Alert
    version: str  # Of CAP, as it was read.
    profile_name: str
    language: str = ""
    station: str = ""

    def blocks(self, otherwise: str = "") -> list[cap.Info]:
        """Those in the language asked for, else in the other one, else in the first block's."""

        def nearness(info: cap.Info) -> tuple[int, int]:
            return closeness(self.language, info.language), closeness(otherwise, info.language)

        best = max(self.alert.infos, key=nearness, default=None)
        return [info for info in self.alert.infos if best and info.language == best.language]

    def block(self, otherwise: str = "") -> cap.Info:
        if not (blocks := self.blocks(otherwise)):
            raise Problem("The alert has no info block, so it has nothing to say in this form.")
        return blocks[0]

    def language_remarks(self, used: str) -> list[str]:
        is_missing = self.language and not closeness(self.language, used)
        return [f"The alert has nothing in {self.language}, so this is in {used}."] if is_missing else []


@dataclass(frozen=True)
class Rendered:
    content: str | bytes
    remarks: list[str] = field(default_factory=list)
    breaks_rules: bool = False
