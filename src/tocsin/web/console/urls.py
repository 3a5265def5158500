from django.urls import include, path

from tocsin.web.console import maps

app_name = "console"
urlpatterns = [
    path("", include("tocsin.web.console.accounts.urls")),
    path("", include("tocsin.web.console.alerts.urls")),
    path("", include("tocsin.web.console.compose.urls")),
    path("", include("tocsin.web.console.desk.urls")),
    path("", include("tocsin.web.console.drills.urls")),
    path("", include("tocsin.web.console.field.urls")),
    path("", include("tocsin.web.console.forecast.urls")),
    path("", include("tocsin.web.console.help.urls")),
    path("", include("tocsin.web.console.manage.urls")),
    path("", include("tocsin.web.console.training.urls")),
    path("", include("tocsin.web.console.reports.urls")),
    path("", include("tocsin.web.console.watch.urls")),
    path("", include("tocsin.web.console.villages.urls")),
    path("", include("tocsin.web.console.wording.urls")),
    path("", include("tocsin.web.console.panels.urls")),
    path("map/places.json", maps.places, name="map_places"),
]
