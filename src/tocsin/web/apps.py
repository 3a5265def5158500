from django.apps import AppConfig


class Web(AppConfig):
    name = "tocsin.web"

    def ready(self) -> None:
        from tocsin.web import checks  # noqa: F401
