from django.urls import include, path

from tocsin.web import gateways, health
from tocsin.web.api import api

urlpatterns = [
    path("receipts/<str:message_id>", gateways.receipt),
    path("api/v1/", api.urls),
    path("console/", include("tocsin.web.console.urls")),
    path("healthz", health.healthz),
    path("", include("tocsin.web.public.urls")),
]
