"""A spreadsheet that opens an export turns the id 007 into 7. Importing that would enrol everybody twice."""

from collections.abc import Iterable
from functools import cached_property

from tocsin.directory.models import Recipient


class PaddedIds:
    def may_fit(self, code: str) -> bool:
        return code.isdigit() and code[0] != "0" and bool(self._twins)

    def twin(self, code: str, signs: Iterable[str]) -> str | None:
        """The stored id that this new one is without its zeros, if the two share a name or an address."""
        return next(filter(None, (self._twins.get((code, sign)) for sign in signs)), None)

    @cached_property
    def _twins(self) -> dict[tuple[str, str], str]:
        padded = Recipient.objects.filter(code__startswith="0").values_list(
            "code", "name", "addresses__value"
        )
        twins = {
            (code.lstrip("0"), sign): code
            for code, *signs in padded.iterator()
            if code.isdigit()
            for sign in signs
            if sign
        }
        if not twins:
            return twins
        bare = {code for code, _ in twins}
        stored = bare.intersection(Recipient.objects.values_list("code", flat=True).iterator())
        return {key: code for key, code in twins.items() if key[0] not in stored}
