from typing import Literal, NamedTuple


class Finding(NamedTuple):
    level: Literal["ok", "warning", "error"]
    subject: str
    message: str


def verdict(subject: str, fault: str, otherwise: str) -> Finding:
    return Finding("error", subject, fault) if fault else Finding("ok", subject, otherwise)
