from django.urls import path

from tocsin.web.console.help import library, pages

urlpatterns = [
    path("help/", pages.index, name="help"),
    path("help/handbook/", pages.read, name="handbook"),
    *(path(f"help/{name}/", pages.read, {"name": name}, name=f"help_{name}") for name in library.NAMES),
]
