"""Finding an area by what a person writes for it: a code, SCHEME:code, or a name."""

from collections import defaultdict

from tocsin.directory.models import AreaCode, AreaName, fold
from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells

# Each suggestion compares with every name. A file with this many unknown areas has a larger fault.
_MOST_SUGGESTIONS = 100


class AreaIndex:
    """Every code and name, read once."""

    def __init__(self) -> None:
        self._by_code: dict[str, set[int]] = defaultdict(set)
        self._by_name: dict[str, set[int]] = defaultdict(set)
        self._codes: dict[int, list[tuple[str, str]]] = defaultdict(list)
        self._spellings: list[str] = []
        self._hints: dict[str, str] = {}
        for area, scheme, code in AreaCode.objects.order_by("pk").values_list("area", "scheme", "code"):
            self._by_code[fold(code)].add(area)
            self._by_code[fold(f"{scheme}:{code}")].add(area)
            self._codes[area].append((scheme, code))
            self._spellings.append(code)
        for area, name, folded in AreaName.objects.values_list("area", "name", "folded"):
            self._by_name[folded].add(area)
            self._spellings.append(name)

    def find(self, text: str) -> int:
        """The one area that the text means."""
        found = self._matches(text)
        if len(found) == 1:
            return next(iter(found))
        if found:
            choices = [":".join(self._codes[area][0]) for area in sorted(found) if area in self._codes]
            raise Problem(f"{cells.quoted(text)} fits {len(found)} areas. Write one of {some_of(choices)}.")
        raise Problem(f"There is no area {cells.quoted(text)}.{self._hint(text)}")

    def reference(self, area: int) -> str:
        """The plainest text that `find` reads as this area."""
        scheme, code = self._codes[area][0]
        return code if self._matches(code) == {area} else f"{scheme}:{code}"

    def _matches(self, text: str) -> set[int]:
        folded = fold(text)
        return self._by_code.get(folded, set()) | self._by_name.get(folded, set())

    def _hint(self, text: str) -> str:
        if not self._spellings:
            return " Run `tocsin import areas` first."
        if "," in text or ";" in text:
            return " Separate several with |."
        if text not in self._hints and len(self._hints) < _MOST_SUGGESTIONS:
            self._hints[text] = self._lost_zeros(text) or did_you_mean(text, self._spellings)
        return self._hints.get(text, "")

    def _lost_zeros(self, text: str) -> str:
        padded = ("0" * zeros + text for zeros in range(1, 5))
        code = next((code for code in padded if fold(code) in self._by_code), None)
        return f' Did you mean "{code}"? A spreadsheet may have dropped its leading zero.' if code else ""
