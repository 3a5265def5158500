from django.urls import path

from tocsin.web.console.wording import editor, overview

urlpatterns = [
    path("wording/", overview.index, name="wording"),
    path("wording/languages/", overview.grid, name="wording_grid"),
    path("wording/starters/", overview.starters, name="wording_starters"),
    path("wording/add/", editor.edit, name="wording_add"),
    path("wording/preview/", editor.preview, name="wording_preview"),
    path("wording/<int:pk>/", editor.edit, name="wording_edit"),
    path("wording/<int:pk>/reviewed/", editor.mark_reviewed, name="wording_reviewed"),
    path("wording/<int:pk>/remove/", editor.remove, name="wording_remove"),
]
