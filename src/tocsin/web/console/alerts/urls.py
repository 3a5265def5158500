from django.urls import path

from tocsin.web.console.alerts import dashboard, lists, pages, steps

urlpatterns = [
    path("", dashboard.dashboard, name="dashboard"),
    path("dashboard/desk/", dashboard.desk, name="desk"),
    path("dashboard/channels/", dashboard.channels, name="channel_health"),
    path("dashboard/ground.json", dashboard.ground, name="live_ground"),
    path("alerts/", lists.alerts, name="alerts"),
    path("held/", lists.held, name="held"),
    path("incidents/<int:pk>/correct/", steps.correct_incident, name="correct_incident"),
    path("alerts/<uuid:pk>/", pages.alert, name="alert"),
    path("alerts/<uuid:pk>/changed/", pages.changed, name="alert_changed"),
    path("alerts/<uuid:pk>/deliveries/", pages.deliveries, name="deliveries"),
    path("alerts/<uuid:pk>/deliveries.csv", pages.messages_file, name="deliveries_file"),
    path("alerts/<uuid:pk>/failures/", pages.failures, name="failures"),
    path("alerts/<uuid:pk>/ground.json", pages.ground, name="alert_ground"),
    path("alerts/<uuid:pk>/cap.xml", pages.cap_file, name="alert_cap"),
    path("alerts/<uuid:pk>/submit/", steps.submit, name="submit"),
    path("alerts/<uuid:pk>/release/", steps.release_directly, name="release"),
    path("alerts/<uuid:pk>/approve/", steps.approve, name="approve"),
    path("alerts/<uuid:pk>/telephone/", steps.approve_by_telephone, name="telephone"),
    path("alerts/<uuid:pk>/return/", steps.send_back, name="return"),
    path("alerts/<uuid:pk>/reject/", steps.reject, name="reject"),
    path("alerts/<uuid:pk>/defer/", steps.defer, name="defer"),
    path("alerts/<uuid:pk>/withdraw/", steps.withdraw, name="withdraw"),
    path("alerts/<uuid:pk>/discard/", steps.discard, name="discard"),
    path("alerts/<uuid:pk>/correct/", steps.correct, name="correct"),
    path("alerts/<uuid:pk>/resend/", steps.resend, name="resend"),
]
