from django.urls import path

from tocsin.web.console.panels import ipaws_views

urlpatterns = [
    path("alerts/<uuid:pk>/edit/fit/", ipaws_views.fit, name="ipaws_fit"),
]
