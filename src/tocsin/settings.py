"""Django's settings. What an operator chooses lives in the database, put there by `tocsin apply`."""

import os
from importlib.metadata import distribution

from tocsin import home
from tocsin.database import choice

SECRET_KEY = home.read_key(home.secret_key_file()).decode() if home.secret_key_file().exists() else ""

# Links are built from the hub's configured url, never from the Host header.
ALLOWED_HOSTS = ["*"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "tocsin.database",
    "tocsin.audit",
    "tocsin.directory",
    "tocsin.alerts",
    "tocsin.delivery",
    "tocsin.feedback",
    "tocsin.forecasts",
    "tocsin.desk",
    "tocsin.watch",
    "tocsin.signup",  # Before villages, so that STOP is not taken for an answer to a warning.
    "tocsin.villages",
    "tocsin.field",
    "tocsin.drills",
    "tocsin.training",
    "tocsin.reports",
    "tocsin.operations",
    "tocsin.web",
]

SETUP_TABLES = ["tocsin.directory.groups.TABLE", "tocsin.watch.setup.SOURCES"]

DATABASES = {"default": choice.chosen()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
USE_TZ = True
TIME_ZONE = "UTC"

# Set by `tocsin demo` alone: the file that stands in for phones.
DEMO_INBOX = os.environ.get("_TOCSIN_DEMO_INBOX", "")

ROOT_URLCONF = "tocsin.web.urls"
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "tocsin.web.middleware.content_security_policy",
    "tocsin.web.console.accounts.middleware.secure_cookies",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "tocsin.web.console.accounts.middleware.CsrfBehindProxy",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "tocsin.web.console.accounts.middleware.session_rules",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True  # `secure_cookies` lifts it where the hub's url is http.
SECURE_HSTS_SECONDS = 365 * 24 * 3600  # Sent when the proxy says that the request came by TLS.
SILENCED_SYSTEM_CHECKS = [
    "security.W003",  # It looks for CsrfViewMiddleware by name, and does not know a subclass.
    "security.W005",  # HSTS for subdomains, and preloading: the domain is its owner's to decide on.
    "security.W021",
    "security.W008",  # The proxy redirects. Here, that would turn away alerts and receipts sent on loopback.
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.contrib.messages.context_processors.messages",
                "tocsin.web.console.accounts.second_factor.context",
            ]
        },
    }
]
FORM_RENDERER = "tocsin.web.console.forms.Renderer"
DATA_UPLOAD_MAX_MEMORY_SIZE = None  # `web.bodies` limits every request before Django sees it.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

AUTH_USER_MODEL = "directory.User"
_RULES = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_RULES}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {
        "NAME": f"{_RULES}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["username", "name", "email"]},
    },
    {"NAME": f"{_RULES}.CommonPasswordValidator"},
    {"NAME": f"{_RULES}.NumericPasswordValidator"},
]
LOGIN_URL = "console:login"
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
CSRF_FAILURE_VIEW = "tocsin.web.console.accounts.signing_in.stale_form"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

LANGUAGE_CODE = "en"
LOCALE_PATHS = [home.folder() / "locale"]

STATIC_URL = "/static/"
# Only the scripts of these two packages are used. As an app, django-leaflet would need GDAL.
STATICFILES_DIRS = [
    str(distribution(name).locate_file(f"{folder}/static"))
    for name, folder in (("django-leaflet", "leaflet"), ("django-htmx", "django_htmx"))
]
WHITENOISE_USE_FINDERS = True  # Served from the installed package, with no collecting step.

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "tocsin.operations.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # Django logs each 4xx with its path, and a path may hold someone's personal link.
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
