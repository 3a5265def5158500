"""What reading and checking have to say about an alert."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from tocsin.errors import Problem


class Level(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    ADVICE = "advice"


@dataclass(frozen=True, slots=True)
class Finding:
    level: Level
    code: str
    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.level} {self.code} at {self.path}: {self.message}"

    @classmethod
    def from_dict(cls, fields: Mapping[str, str]) -> "Finding":
        return cls(Level(fields["level"]), fields["code"], fields["path"], fields["message"])

    def as_dict(self) -> dict[str, str]:
        return {"level": self.level.value, "code": self.code, "path": self.path, "message": self.message}


class CapError(Problem):
    """The alert cannot be used without a guess. `findings` says why."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n".join(str(f) for f in self.findings if f.level is Level.ERROR))
