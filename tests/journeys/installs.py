"""`make installs`: each way of installing, on each Python, with and without each extra.

The git URL gives the last commit, and the wheel the files as they are.
"""

import ast
import email
import json
import os
import socket
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.journeys.terminal import environment
from tests.support import files, needs
from tests.support.manual import CHECKOUT, page
from tests.support.redis import Redis
from tocsin import cap

ADDED_BY = {"cluster": ["celery", "redis", "psycopg", "psycopg-binary"], "encryption": ["xmlsec"]}
PROJECT = tomllib.loads(page("pyproject.toml"))["project"]
DECLARED = [
    *PROJECT["dependencies"],
    *(line for extra in ADDED_BY for line in PROJECT["optional-dependencies"][extra]),
]


def names(lines):
    return sorted(canonicalize_name(Requirement(line).name) for line in lines)


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", CHECKOUT], cwd=folder, check=True
    )
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="session", params=os.environ.get("PYTHONS", sys.executable).split())
def venv(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([request.param, "-m", "venv", folder], check=True)
    return folder


def test_the_wheel_holds_the_package_whole_and_nothing_else(wheel):
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    source = subprocess.check_output(listing, cwd=CHECKOUT / "src", text=True).strip("\0").split("\0")
    with zipfile.ZipFile(wheel) as archive:
        about = {
            name.partition(".dist-info/")[2]: name for name in archive.namelist() if ".dist-info/" in name
        }
        assert set(archive.namelist()) - set(about.values()) == set(source)
        fields = email.message_from_bytes(archive.read(about["METADATA"]))
    assert "tocsin/py.typed" in source and "licenses/LICENSE" in about
    assert (fields["License-Expression"], fields["Requires-Python"]) == ("MIT", ">=3.11")
    assert fields.get_all("Provides-Extra") == list(ADDED_BY)


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="the pins are made on the oldest Python")
def test_what_is_needed_is_pinned_once_and_nothing_else_is():
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--dry-run", "--ignore-installed", "--report=-"]
    wanted = ["--constraint=constraints.txt", "--group=dev", "--group=fuzz", *DECLARED]
    report = json.loads(subprocess.check_output([*pip, *wanted], cwd=CHECKOUT))
    needed = {one["metadata"]["name"] for one in report["install"]} - {"pip", "setuptools"}
    assert names(page("constraints.txt").splitlines()) == names(needed)


def test_every_library_that_the_source_imports_is_declared():
    imported = set()
    for file in (CHECKOUT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = (
                    [node.module] if isinstance(node, ast.ImportFrom) else [one.name for one in node.names]
                )
                imported |= {module.partition(".")[0] for module in modules}
    owners, declared = metadata.packages_distributions(), set(names(DECLARED))
    # Two are parts of Celery and pydantic, and the third is imported only for mypy.
    foreign = imported - {*sys.stdlib_module_names, "tocsin", "kombu", "pydantic_core", "django_stubs_ext"}
    assert {module for module in foreign if declared.isdisjoint(names(owners.get(module, ())))} == set()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_runs_and_a_missing_extra_says_how_to_add_it(venv, source, wheel, postgres, tmp_path):
    pins = {"PIP_CONSTRAINT": str(CHECKOUT / "constraints.txt")} if source == "wheel" else {}
    variables = environment(TOCSIN=str(venv / "bin/tocsin"), TOCSIN_HOME=str(tmp_path / "home"), **pins)

    def run(*command, exits=0, **more):
        done = subprocess.run(command, cwd=tmp_path, env=variables | more, capture_output=True, text=True)
        assert done.returncode == exits, done.stdout + done.stderr
        return done.stdout + done.stderr

    def warn(**more):
        run(sys.executable, "-B", needs.shared("acceptance/first_warning.py"), **more)

    def do_as_told(message):
        run("sh", "-c", message.partition("Run: ")[2].splitlines()[0])
        run(pip, "check")

    pip, tocsin = venv / "bin/pip", venv / "bin/tocsin"
    run(pip, "uninstall", "--yes", "tocsin", *ADDED_BY["cluster"], *ADDED_BY["encryption"])
    origin = wheel if source == "wheel" else f"git+{CHECKOUT.as_uri()}"
    run(pip, "install", "--upgrade", "--upgrade-strategy=eager", origin)
    warn()

    with socket.create_server(("127.0.0.1", 0)) as partner:
        (tmp_path / "partner.pem").write_bytes(cap.create_signing_key("Partner")[1])
        keys = {"url": f"http://127.0.0.1:{partner.getsockname()[1]}", "encrypt_for": "partner.pem"}
        (tmp_path / "setup.toml").write_text(files.table("[[channels]]", name="p", kind="webhook", **keys))
        run(tocsin, "init")
        run(tocsin, "apply", "setup.toml")
        do_as_told(run(tocsin, "doctor", exits=1))
        assert "channel p: It answers its probe." in run(tocsin, "doctor")  # The probe encrypts.
    warn()
    run(pip, "uninstall", "--yes", *ADDED_BY["encryption"])

    with Redis(tmp_path) as redis:
        cluster = {"TOCSIN_DATABASE_URL": postgres.new_database(), "TOCSIN_BROKER_URL": redis.url}
        do_as_told(run(tocsin, "init", exits=2, TOCSIN_HOME=str(tmp_path / "node"), **cluster))
        warn(**cluster)
