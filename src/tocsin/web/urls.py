from django.urls import include, path

from tocsin.web import gateways, health
from tocsin.web.api import api

handler404 = "tocsin.web.public.site.responses.no_such_page"
urlpatterns = [
    path("receipts/<str:token>", gateways.receipt),
    path("replies/<str:token>", gateways.reply),
    path("api/v1/", api.urls),
    path("console/", include("tocsin.web.console.urls")),
    path("healthz", health.healthz),
    path("metrics", health.metrics),
    path("", include("tocsin.web.public.site.urls")),
    path("", include("tocsin.web.public.signup.urls")),
    path("", include("tocsin.web.public.urls")),
]
