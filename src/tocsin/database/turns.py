"""Writers take turns: `transaction.atomic` runs alone, on either database, so what it checks stays true.

`concurrent` is the one way out, for the ledger's hot path.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction


@contextmanager
def concurrent() -> Iterator[None]:
    """A transaction that on PostgreSQL neither waits for its turn nor keeps anyone from theirs.

    Nothing inside it may check and then write, except by a conditional update, a unique index or a row that
    it has locked. So it must not write to the audit log. Inside an `atomic` it is part of that turn.
    """
    link: Any = connection
    before, link.skips_turn = getattr(link, "skips_turn", False), True
    try:
        with transaction.atomic(savepoint=False):
            yield
    finally:
        link.skips_turn = before
