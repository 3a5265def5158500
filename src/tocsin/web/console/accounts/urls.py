from django.urls import path

from tocsin.web.console.accounts import second_factor

urlpatterns = [path("account/send-code/", second_factor.send_code, name="send_code")]
