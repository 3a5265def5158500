from django.urls import path

from tocsin.web.console.reports import alerts, clusters, one_alert, outlook, preparedness, reach

urlpatterns = [
    path("reports/", alerts.report, name="reports"),
    path("reports/reach/", reach.report, name="reach_report"),
    path("reports/alerts/<int:pk>/", one_alert.report, name="alert_report"),
    path("reports/alerts/<int:pk>/outcome/", one_alert.outcome, name="record_outcome"),
    path("reports/preparedness/", preparedness.report, name="preparedness_report"),
    path("reports/clusters/", clusters.report, name="cluster_report"),
    path("reports/outlook/", outlook.report, name="outlook_report"),
    path("incidents/<int:pk>/outlook/", outlook.of_incident, name="incident_outlook"),
]
