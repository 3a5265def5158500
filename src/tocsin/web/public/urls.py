from django.urls import path, re_path

from tocsin.web.public import attachments, display, drills, feeds, field, inbox, pages, personal, push, speech

urlpatterns = [
    re_path(r"^alerts/(?P<pk>[0-9a-f]{32})\.xml$", pages.cap_file),
    path("r/<str:token>", personal.page),
    path("r/<str:token>/audio.mp3", personal.audio),
    path("r/<str:token>/push", push.subscribe),
    path("f/<str:token>", field.report, name="field"),
    path("f/<str:token>/display", display.own_screen),
    path("f/<str:token>/display/state", display.own_state),
    path("f/<str:token>/<int:number>", field.check_in),
    path("d/<str:token>", drills.report),
    path("push/change", push.change),
    path("attachments/<uuid:pk>", attachments.file),
    path("speech/<uuid:pk>.mp3", speech.listed),
    path("speech/calls/<str:token>.mp3", speech.call),
    path("feeds/rss.xml", feeds.rss, name="rss"),
    path("feeds/atom.xml", feeds.atom, name="atom"),
    path("display", display.screen, name="display"),
    path("display/setup", display.setup, name="display-setup"),
    path("display/state", display.state, name="display-state"),
    path("certificate.pem", pages.certificate),
    path("inbox", inbox.phones, name="inbox"),
]
