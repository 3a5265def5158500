from django.urls import path

from tocsin.web.console.imports import pages as imports
from tocsin.web.console.villages import answers, board, directory

urlpatterns = [
    path("last-mile/", board.overview, name="last_mile"),
    path("alerts/<uuid:pk>/villages/", board.board, name="board"),
    path("alerts/<uuid:pk>/villages/points.json", board.points, name="board_points"),
    path("alerts/<uuid:pk>/villages/<int:number>/", answers.show, name="answer"),
    path("alerts/<uuid:pk>/villages/<int:number>/call/", answers.call, name="answer_call"),
    path("villages/", directory.index, name="villages"),
    path("villages/add/", directory.edit, name="village_add"),
    path("villages/upload/", imports.villages, name="village_upload"),
    path("villages/<int:pk>/", directory.edit, name="village"),
    path("villages/<int:pk>/remove/", directory.remove, name="village_remove"),
    path("villages/<int:pk>/plans/add/", directory.plan, name="village_plan_add"),
    path("villages/<int:pk>/plans/<int:number>/", directory.plan, name="village_plan"),
]
