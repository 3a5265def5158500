"""Tables of the setup file whose rules live above this package. `SETUP_TABLES` lists them."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.utils.module_loading import import_string
from pydantic import BaseModel

from tocsin.directory.setup.schema import Entry

Entries = Mapping[str, Any]  # By their place in the file.


class Extension(NamedTuple):
    table: str
    entry: type[Entry]
    kinds: Mapping[str, type[BaseModel]]  # What checks the other keys of an entry of each kind.
    inner_keys: Mapping[str, list[str]]  # Those of the tables that stand under a key.
    # Called with the file's other tables stored, in the same transaction. It may raise BreaksRules.
    store: Callable[[Entries, str], None]
    remarks: Callable[[Entries], Iterable[str]]


@cache
def every() -> list[Extension]:
    return [import_string(name) for name in settings.SETUP_TABLES]
