"""What some tests need from outside the checkout. Without it they skip; in CI they fail."""

import os
import shutil
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"


def missing(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def shared(path):
    """A file or folder of the reference material that lies beside the checkout."""
    if not (SHARED / path).exists():
        missing(f"../shared/{path} is not here")
    return SHARED / path


def program(name, *, package):
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    return found or missing(f"{name} is not installed: sudo apt-get install {package}")
