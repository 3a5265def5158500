"""How the parts above delivery give it work, though it cannot import them."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.apps import apps


def listed(module: str, name: str) -> list[Any]:
    """The items of the list of that name, in each part that has that module."""
    modules = (f"{app.name}.{module}" for app in apps.get_app_configs() if app.name.startswith("tocsin."))
    return [item for each in modules if find_spec(each) for item in getattr(import_module(each), name)]
