import json
import subprocess
import sys

import pytest

from tests.cap.samples import XML, after, alert_of, having
from tests.support.command import tocsin
from tocsin import cap

# With nothing for the coach to add.
WHOLE = after("expires", "<senderName>Duty office</senderName>")
ZONELESS = having(sent="05-03-2024 10:00")


@pytest.fixture
def run(tmp_path):
    def run(command, xml, *options):
        (tmp_path / "alert.xml").write_bytes(xml.encode())
        done = tocsin("cap", command, tmp_path / "alert.xml", *options, home=tmp_path / "home")
        assert "Traceback" not in done.stderr
        assert not (tmp_path / "home").exists()
        return done

    return run


@pytest.mark.parametrize(
    ("xml", "status", "levels"),
    [
        (having(WHOLE, expires=None), 0, ["advice"]),
        (having(scope=None), 1, ["error"]),
        ("<alert", 2, ["error"]),
    ],
    ids=["usable", "breaks-rules", "no-alert"],
)
def test_check_prints_json_and_exits_by_what_it_found(run, xml, status, levels):
    done = run("check", xml, "--json")
    findings = json.loads(done.stdout)["findings"]
    assert (done.returncode, [finding["level"] for finding in findings]) == (status, levels)
    assert list(findings[0]) == ["level", "code", "path", "message"]


def test_check_reads_standard_input(tmp_path):
    done = tocsin("cap", "check", "-", home=tmp_path, stdin=WHOLE)
    assert (done.returncode, done.stdout) == (0, "No findings.\n")


@pytest.mark.parametrize("version", ["1.2", "1.1"])
def test_convert_writes_the_alert_and_remarks_on_repairs(run, version):
    done = run("convert", having(status="actual"), "--to", version)
    reading = cap.read(done.stdout)
    assert (done.returncode, reading.version, reading.alert) == (0, version, alert_of())
    assert done.stderr.startswith("repaired schema-value at /alert/status")


@pytest.mark.parametrize(
    ("xml", "options", "words"),
    [
        (ZONELESS, ["--to", "1.2"], "--date-order"),
        (ZONELESS, ["--to", "1.2", "--date-order", "dmy"], "--timezone"),
        (XML, ["--to", "1.2", "--timezone", "Asia/Columbo"], 'Did you mean "Asia/Colombo"?'),
        (after("event", "<responseType>AllClear</responseType>"), ["--to", "1.1"], "1.1 has no AllClear"),
    ],
    ids=range(4),
)
def test_convert_writes_nothing_where_it_would_have_to_guess(run, xml, options, words):
    done = run("convert", xml, *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_profile_states_zone_and_date_order_and_options_overrule_it(run, tmp_path):
    (tmp_path / "profile.toml").write_text('timezone = "Asia/Colombo"\ndate_order = "DMY"\n')
    options = ["--to", "json", "--profile", tmp_path]
    assert cap.from_json(run("convert", ZONELESS, *options).stdout) == alert_of()
    overruled = run("convert", ZONELESS, *options, "--timezone", "UTC")
    assert json.loads(overruled.stdout)["sent"] == "2024-03-05T10:00:00-00:00"


def test_sign_and_verify(run, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    for path, pem in zip((key, certificate), cap.create_signing_key("Hub"), strict=True):
        path.write_bytes(pem)
    signed = run("sign", XML, "--key", key, "--certificate", certificate).stdout
    assert run("verify", signed, "--certificate", certificate).returncode == 0
    assert run("verify", signed.replace("Galle", "Kandy")).returncode == 1
    assert run("verify", "<alert").returncode == 2
    indian, pair = having(status="ACT", sent="05-03-2024 10:00"), ("--key", key, "--certificate", certificate)
    assert run("sign", indian, *pair).returncode == 2
    as_it_stands = run("sign", indian, *pair, "--profile", "in")
    assert cap.verify(as_it_stands.stdout.encode()).intact
    assert "needs repairs" in as_it_stands.stderr
    assert "signature was left out" in run("convert", signed, "--to", "1.2").stderr


def test_the_commands_load_nothing_heavy():
    heavy = "{'django', 'cryptography', 'shapely', 'numpy', 'tocsin.profiles', 'tocsin.geo'}"
    script = f"import sys, tocsin.cli; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
