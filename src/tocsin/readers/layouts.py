"""The columns that a kind of table has, and which of a file's headings stand for them."""

import copy
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from tocsin.errors import Problem, did_you_mean

Cells = list[str]

_LONGEST_HEADING = 200


class Layout:
    """Each column comes with its other usual headings. The row that names `key` is the header.

    In a table `of_figures`, no text matters: any code page will do, and no row is somebody called Total.
    Columns that stand `among_others`, as in a census, need no remark on the rest.
    `implied` is the header of a published format that may come without it, after what its first cell is like.
    """

    def __init__(
        self,
        headings: Mapping[str, Sequence[str]],
        *,
        key: str,
        required: Sequence[str] = (),
        of_figures: bool = False,
        among_others: bool = False,
        implied: tuple[re.Pattern[str], Cells] | None = None,
    ) -> None:
        self.columns, self.key, self.required = list(headings), key, [key, *required]
        self.of_figures, self.among_others, self.implied = of_figures, among_others, implied
        self._meanings: dict[str, list[str]] = {}
        for column, others in headings.items():
            self._meanings |= {squeezed(heading): [column] for heading in others}
        for column in headings:
            own = [
                each
                for each in self._meanings.get(squeezed(column), ())
                if squeezed(each) == squeezed(column)
            ]
            self._meanings[squeezed(column)] = [*own, column]

    @property
    def headings(self) -> list[str]:
        """All that mean a column, squeezed."""
        return list(self._meanings)

    def column(self, heading: str) -> str | None:
        return next(iter(self.meanings(heading)), None)

    def meanings(self, heading: str) -> list[str]:
        return self._meanings.get(squeezed(heading), [])

    def named(self, row: Iterable[str]) -> set[str]:
        return {column for heading in row if heading for column in self.meanings(heading)}

    def fit(self, row: Cells) -> int:
        """How many columns the row names; 0 when the key is not among them."""
        named = self.named(row)
        return len(named) if self.key in named else 0

    def remapped(self, chosen: Mapping[str, str]) -> "Layout":
        """A chosen heading loses its usual meaning, unless it is chosen as the key: a number can be an id."""
        for column in chosen:
            if column not in self.columns:
                hint = did_you_mean(column, self.columns) or f" The columns are {', '.join(self.columns)}."
                raise Problem(f'There is no column "{column}".{hint}')
        taken = {squeezed(heading) for column, heading in chosen.items() if column != self.key}
        layout = copy.copy(self)
        layout._meanings = {
            heading: [column for column in columns if column not in chosen and heading not in taken]
            for heading, columns in self._meanings.items()
        }
        for column, heading in chosen.items():
            if heading.strip():
                layout._meanings.setdefault(squeezed(heading), []).append(column)
        return layout


def squeezed(heading: str) -> str:
    """Without letter case and punctuation. The vowel signs of Indian scripts stay."""
    plain = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING]).casefold()
    return "".join(sign for sign in plain if unicodedata.category(sign)[0] in "LMN") or plain.strip()
