"""Django's settings. What an operator chooses lives in the database, put there by `tocsin apply`."""

from tocsin import home

SECRET_KEY = home.read_key(home.secret_key_file()).decode() if home.secret_key_file().exists() else ""

# Links are built from the hub's configured url, never from the Host header.
ALLOWED_HOSTS = ["*"]

INSTALLED_APPS = [
    "tocsin.audit",
    "tocsin.directory",
    "tocsin.alerts",
    "tocsin.delivery",
    "tocsin.web",
]

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": home.database(),
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # Taking the write lock at BEGIN makes writers queue instead of failing half-way.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-32000",
        },
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
USE_TZ = True
TIME_ZONE = "UTC"
