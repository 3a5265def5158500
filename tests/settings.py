"""The product's settings, on a home that lasts for one test run."""

import atexit
import os
import shutil
import tempfile

from tocsin import boot, home
from tocsin.database import choice

os.environ["TOCSIN_HOME"] = tempfile.mkdtemp(prefix="tocsin-tests-")
atexit.register(shutil.rmtree, os.environ["TOCSIN_HOME"], ignore_errors=True)
home.create_keys()

boot.collect_seldom()
boot.forget_cluster()
_DATABASE = os.environ.get("TEST_DATABASE", "sqlite")
assert _DATABASE in ("sqlite", "postgresql"), "TEST_DATABASE is sqlite or postgresql"

from tocsin.settings import *  # noqa: E402, F403
from tocsin.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # Quick, and for tests only.

WHITENOISE_AUTOREFRESH = True  # Or each test's client would list every static file first.

# Durability is tested on real hubs, in tests/journeys and tests/cluster.
if _DATABASE == "postgresql":
    # `support.databases` starts a server, and fills in its port.
    DATABASES["default"] = choice.postgresql("postgresql://127.0.0.1:9/tests")
else:
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
