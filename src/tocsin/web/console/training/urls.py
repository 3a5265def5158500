from django.urls import include, path

from tocsin.web.console.training import misuse_pages, own, responder_pages, rules_pages, space, staff

urlpatterns = [
    path("", include((space.patterns(), "practice"))),
    path("training/", own.training, name="training"),
    path("training/practice/begin/", own.begin, name="practice_begin"),
    path("training/practice/seat/", own.take_seat, name="practice_seat"),
    path("training/practice/finish/", own.finish, name="practice_finish"),
    path("training/practice/<int:pk>/", own.ended, name="practice_ended"),
    path("training/rules/", rules_pages.read, name="rules"),
    path("training/rules/<int:pk>/", rules_pages.read, name="rules_version"),
    path("training/rules/edit/", rules_pages.edit, name="rules_edit"),
    path("training/report/", misuse_pages.report, name="misuse_report"),
    path("training/misuse/", misuse_pages.log, name="misuse_log"),
    path("training/misuse/<int:pk>/", misuse_pages.entry, name="misuse"),
    path("training/staff/", staff.index, name="trainees"),
    path("training/staff/records.csv", staff.export, name="trainees_csv"),
    path("training/staff/<int:pk>/", staff.person, name="trainee"),
    path("training/responders/", responder_pages.index, name="responders"),
    path("training/responders/records.csv", responder_pages.export, name="responders_csv"),
    path("training/certificates/<int:pk>/strike/", staff.strike, name="certificate_strike"),
]
