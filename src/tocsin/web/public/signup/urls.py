from django.urls import path

from tocsin.web.public.signup import joining, own

urlpatterns = [
    path("signup", joining.sign_up),
    path("signup/code", joining.confirm),
    path("me", joining.come_back),
    path("me/<str:token>", own.settings),
    path("me/<str:token>/data.json", own.data),
    path("me/<str:token>/erase", own.erase),
    path("leave/<str:token>", own.leave),
    path("privacy", own.privacy),
]
