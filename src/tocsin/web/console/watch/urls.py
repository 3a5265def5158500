from django.urls import path

from tocsin.web.console.watch import editing, pages

urlpatterns = [
    path("sources/", pages.index, name="sources"),
    path("sources/add/", editing.edit, name="source_add"),
    path("sources/<int:pk>/", pages.show, name="source"),
    path("sources/<int:pk>/poll/", pages.poll, name="source_poll"),
    path("sources/<int:pk>/edit/", editing.edit, name="source_edit"),
    path("sources/<int:pk>/on/", editing.turn_on, name="source_on"),
    path("sources/<int:pk>/off/", editing.turn_off, name="source_off"),
    path("sources/<int:pk>/remove/", editing.remove, name="source_remove"),
    path("sources/<int:pk>/token/", editing.new_token, name="source_token"),
    path("sources/items/<int:pk>/", pages.item, name="source_item"),
    path("sources/items/<int:pk>/open/", pages.open_incident, name="source_item_open"),
]
