from django.urls import path

from tocsin.web.console.forecast import assessing, uploading

urlpatterns = [
    path("forecast/", uploading.start, name="forecast_start"),
    path("forecast/sample/", uploading.sample_file, name="forecast_sample"),
    path("forecast/<uuid:pk>/", assessing.assess, name="forecast"),
    path("forecast/<uuid:pk>/areas/", assessing.areas, name="forecast_areas"),
    path("forecast/<uuid:pk>/ground/", assessing.ground, name="forecast_ground"),
]
