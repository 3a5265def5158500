from django.urls import path

from tocsin.web.console.drills import pages, planning, trends

urlpatterns = [
    path("drills/", pages.index, name="drills"),
    path("drills/plan/", planning.plan, name="drill_plan"),
    path("drills/marks/", planning.marks, name="drill_marks"),
    path("drills/trends/", trends.show, name="drill_trends"),
    path("drills/<int:pk>/", pages.show, name="drill"),
    path("drills/<int:pk>/begin/", pages.begin, name="drill_begin"),
    path("drills/<int:pk>/end/", pages.end, name="drill_end"),
    path("drills/<int:pk>/call-off/", pages.call_off, name="drill_call_off"),
    path("drills/<int:pk>/head-end/", pages.head_end, name="drill_head_end"),
    path("drills/<int:pk>/sign/", pages.sign, name="drill_sign"),
]
