"""What is to be sent to whom."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tocsin.directory import bulk
from tocsin.tailoring.routes import Route
from tocsin.tailoring.wording import Wording

# Route, address, recipient, wording, and whether it is skipped: the route declines it, or the address has
# been told just this already.
Letter = tuple[Route, str, int | None, Wording, bool]


@dataclass(frozen=True)
class Letters:
    """Many, by column. Making a million tuples and taking them apart again would take a second."""

    routes: list[Route]
    addresses: list[str]
    recipients: list[int | None]
    wordings: list[Wording]
    are_skipped: list[bool]

    @classmethod
    def of(cls, letters: Iterable[Letter]) -> "Letters":
        if isinstance(letters, Letters):
            return letters
        rows = list(letters)
        return cls(*(bulk.column(rows, position) for position in range(5)))

    def __iter__(self) -> Iterator[Letter]:
        return zip(self.routes, self.addresses, self.recipients, self.wordings, self.are_skipped, strict=True)

    def __len__(self) -> int:
        return len(self.routes)

    def by_route(self) -> dict[tuple[Route, bool], "Letters"]:
        """Those that are skipped are apart from those that are not. There must be some."""
        route, is_skipped = self.routes[0], self.are_skipped[0]
        if self.routes.count(route) == self.are_skipped.count(is_skipped) == len(self):
            return {(route, is_skipped): self}
        positions = defaultdict(list)
        for position, key in enumerate(zip(self.routes, self.are_skipped, strict=True)):
            positions[key].append(position)
        return {key: Letters(*bulk.picked(vars(self).values(), some)) for key, some in positions.items()}
