"""Adding, changing and removing one category."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import setup
from tocsin.directory.models import Category
from tocsin.errors import Problem


@transaction.atomic
def save(category: Category | None, keys: Mapping[str, Any], *, actor: str) -> None:
    if category is None:
        setup.refuse_taken("code", keys["code"], Category.objects.values_list("code", flat=True))
    else:
        keys = {**keys, "code": category.code}
    setup.store(setup.entry("categories", keys), actor=actor)


def obstacles(category: Category) -> list[str]:
    size = category.recipients.count()
    return [_("Recipients are in it: %s.") % f"{size:,}"] if size else []


@transaction.atomic
def remove(category: Category, *, actor: str) -> None:
    if found := obstacles(category):
        raise Problem(" ".join(found))
    log.record(actor, "category.removed", f"category:{category.code}")
    category.delete()
