from django.urls import path, re_path

from tocsin.web.public.site import alert, embedding, geojson, lists

urlpatterns = [
    path("", lists.home, name="home"),
    path("check", lists.check),
    path("past", lists.past),
    re_path(r"^alerts/(?P<pk>[0-9a-f]{32})$", alert.alert),
    re_path(r"^alerts/(?P<pk>[0-9a-f]{32})\.geojson$", geojson.alert),
    path("feeds/", embedding.offers),
    path("feeds/alerts.geojson", geojson.in_force),
    path("feeds/past.geojson", geojson.past),
    path("feeds/places.geojson", geojson.places),
    path("banner", embedding.banner),
]
