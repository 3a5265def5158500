"""The product's settings, on a home that lasts for one test run."""

import atexit
import os
import shutil
import tempfile

from tocsin import home

os.environ["TOCSIN_HOME"] = tempfile.mkdtemp(prefix="tocsin-tests-")
atexit.register(shutil.rmtree, os.environ["TOCSIN_HOME"], ignore_errors=True)
home.create_keys()

from tocsin.settings import *  # noqa: E402, F403
from tocsin.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # Quick, and for tests only.

# A file, not memory, so that the sender's thread sees what a test has committed.
# Durability is tested on real hubs, in tests/journeys.
DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["TEST"] = {"NAME": home.database()}
