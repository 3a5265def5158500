"""Schemathesis against a real hub on loopback, with each kind of token. `make fuzz` runs it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.fuzz.spoiling import DEPTH
from tests.support import files
from tests.support.alerts import warning
from tests.support.live import LiveHub

SCHEMATHESIS = os.environ.get("SCHEMATHESIS") or str(Path(sys.executable).with_name("schemathesis"))
# Not that sound data is taken: the description cannot say which strings are CAP, or name a known alert.
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,"
    "ignored_auth,unsupported_method"
)


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    with LiveHub(tmp_path_factory.mktemp("hub")) as hub:
        hub.channel("partner", "webhook", url=f"{hub.url}/nothing")  # No worker runs.
        hub.apply(files.table("[[sources]]", name="gauge", kind="sensor"))
        hub.serve("--no-worker")
        assert hub.post(warning(circle="6,80 10")).status == 201
        yield hub


@pytest.mark.parametrize(
    ("paths", "token_command"),
    [
        ("alerts|incidents", ["token", "create", "--agency", "met"]),
        ("feedback", ["token", "create", "--agency", "met", "--feedback-of", "partner"]),
        ("observations", ["watch", "token", "gauge"]),
    ],
)
def test_the_api_answers_only_as_it_describes_itself(hub, paths, token_command):
    options = {
        "--header": f"Authorization: Bearer {hub.run(*token_command).strip()}",
        "--include-path-regex": paths,
        "--checks": CHECKS,
        "--max-examples": str(10 * DEPTH),
        "--seed": "1",
    }
    command = [
        SCHEMATHESIS,
        "run",
        f"{hub.url}/api/v1/openapi.json",
        *(f"{k}={v}" for k, v in options.items()),
    ]
    done = subprocess.run(command, cwd=hub.folder, capture_output=True, text=True, env={"NO_PROXY": "*"})
    print(done.stdout, done.stderr)
    assert (done.returncode, "Traceback" in hub.log.read_text()) == (0, False)
