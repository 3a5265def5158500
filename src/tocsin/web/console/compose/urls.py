from django.urls import path

from tocsin.web.console.compose import areas, editor, files, library, speech, start, wording

urlpatterns = [
    path("new/", start.start, name="compose_start"),
    path("alerts/<uuid:pk>/copy/", start.copy, name="copy"),
    path("alerts/<uuid:pk>/edit/", editor.edit, name="compose"),
    path("alerts/<uuid:pk>/edit/save/", editor.save, name="compose_save"),
    path("alerts/<uuid:pk>/edit/preview/", editor.preview, name="compose_preview"),
    path("alerts/<uuid:pk>/edit/ground/", areas.ground, name="compose_ground"),
    path("alerts/<uuid:pk>/edit/places/", areas.find, name="compose_places"),
    path("alerts/<uuid:pk>/edit/shape/", areas.shape, name="compose_shape"),
    path("alerts/<uuid:pk>/edit/attach/", files.attach, name="compose_attach"),
    path("alerts/<uuid:pk>/edit/snapshot/", files.take_snapshot, name="compose_snapshot"),
    path("alerts/<uuid:pk>/speech/", speech.languages, name="speech"),
    path("alerts/<uuid:pk>/speech/listen/", speech.listen, name="speech_listen"),
    path("alerts/<uuid:pk>/edit/recording/", speech.record, name="speech_record"),
    path("alerts/<uuid:pk>/edit/recording/remove/", speech.remove, name="speech_remove"),
    path("compose/prepared/", wording.prepared, name="compose_prepared"),
    path("compose/language/", wording.language, name="compose_language"),
    path("compose/incident/", wording.incident, name="compose_incident"),
    path("compose/saved-area/", areas.saved, name="compose_saved_area"),
    path("alerts/<uuid:pk>/preset/", library.save_preset, name="save_preset"),
    path("presets/", library.listing, name="presets"),
    path("presets/<int:pk>/delete/", library.delete_preset, name="delete_preset"),
    path("presets/areas/<int:pk>/delete/", library.delete_saved_area, name="delete_saved_area"),
]
