"""The package as a user gets it: built into a wheel, installed apart, and run outside the checkout."""

import os
import re
import signal
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import pytest

from tests.support import needs
from tests.support.live import fetch

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    pip = [folder / "venv/bin/pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
    pins = CHECKOUT / "constraints.txt"
    subprocess.run([*pip, "install", "--constraint", pins, *folder.glob("*.whl")], check=True)
    return folder / "venv/bin/tocsin"


def test_the_first_warning_passes_from_outside(installed, tmp_path):
    script = needs.shared("acceptance/first_warning.py")
    environment = {**os.environ, "TOCSIN": str(installed)}
    done = subprocess.run(
        [sys.executable, "-B", script], env=environment, cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_demo_warns_the_coast_shows_where_to_look_and_leaves_nothing(installed, tmp_path):
    environment = {**os.environ, "TOCSIN_HOME": str(tmp_path / "real")}
    command = [installed, "demo", "--port", "0"]
    with subprocess.Popen(
        command, env=environment, cwd=tmp_path, stdout=subprocess.PIPE, encoding="utf-8"
    ) as demo:
        try:
            told = "".join(takewhile(lambda line: "Ctrl-C" not in line, demo.stdout))
            url = re.search(r"(http://\S+)/inbox", told)[1]
            phones = fetch(f"{url}/inbox").body.decode()
            styles = re.search(r'"stylesheet" href="([^"]+)', phones)[1]
            assert fetch(url + styles).status == 200
            story = "".join(
                takewhile(lambda line: not re.search("/console/reports/|stops here", line), demo.stdout)
            )
        finally:
            demo.send_signal(signal.SIGINT)
    assert demo.returncode == 0
    assert re.search(r"Batticaloa +sms +ta +சுனாமி எச்சரிக்கை", told)
    assert re.search(r"Kandy +not warned", told)
    assert ("Matara" in phones, "Negombo" in phones) == (True, False)
    assert "28 answer" in story and "village 07 takes it for a cyclone" in story
    assert "30 villages have the warning" in story and "signs the activation report" in story
    assert not Path(re.search(r"TOCSIN_HOME=(\S+)", told)[1]).exists()
    assert list(tmp_path.iterdir()) == []
