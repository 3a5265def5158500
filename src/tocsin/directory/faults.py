"""How a file that breaks rules is refused."""

from collections.abc import Sequence

from tocsin.errors import Problem


class BreaksRules(Problem):
    """The file was read, but some of what it says is wrong. Each fault names its place."""

    def __init__(self, faults: Sequence[str], *, advice: str = "") -> None:
        super().__init__("\n".join([*faults, f"Nothing was changed. {advice}".strip()]))
        self.faults = list(faults)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some_of(words: Sequence[str], *, at_most: int = 8) -> str:
    shown = ", ".join(words[:at_most])
    return shown if len(words) <= at_most else f"{shown} and {len(words) - at_most:,} more"
