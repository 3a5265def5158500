from django.urls import path

from tocsin.web.console.field import readiness, reports

urlpatterns = [
    path("field-reports/", reports.index, name="field_reports"),
    path("field-reports/links/", reports.standing_links, name="field_links"),
    path("field-reports/links/<int:pk>/", reports.change_link, name="field_link"),
    path("check-ins/", readiness.index, name="check_ins"),
    path("check-ins/begin/", readiness.begin, name="check_in_begin"),
    path("check-ins/schedule/", readiness.schedule, name="check_in_schedule"),
    path("check-ins/<int:pk>/", readiness.show, name="check_in"),
    path("check-ins/<int:pk>/end/", readiness.end, name="check_in_end"),
    path("check-ins/calls/<int:pk>/", readiness.call, name="check_in_call"),
]
