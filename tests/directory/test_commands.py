"""The commands run in this process, on the test hub. Only `init` needs a home of its own."""

import pytest

from tests.directory.samples import feature, geojson, people
from tests.support.command import tocsin
from tests.support.needs import shared
from tocsin import cli
from tocsin.audit.models import Entry
from tocsin.directory import tokens
from tocsin.directory.models import AreaCode, AreaName

AGENCY = '[[agencies]]\ncode = "met"\nname = "Weather Office"'
ONE_BAD_ROW = "id,sms\nann,0770000001\nbo,12\n"


@pytest.fixture
def run(hub, monkeypatch, capsys):
    monkeypatch.setattr("tocsin.boot.open_hub", lambda: None)

    def run(*args):
        monkeypatch.setattr("sys.argv", ["tocsin", *map(str, args)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    def file(text):
        (tmp_path / "input").write_text(text, "utf-8")
        return tmp_path / "input"

    return file


def test_init_again_keeps_the_keys_and_the_profile(tmp_path):
    home, profile = tmp_path / "home", tmp_path / "own"
    profile.mkdir()
    (profile / "profile.toml").write_text("wait_for_effective = true")
    assert "tocsin apply" in tocsin("init", "--profile", profile, home=home).stderr
    keys = {key: key.read_bytes() for key in (home / "keys").iterdir()}
    again = tocsin("init", home=home)
    assert (again.returncode, again.stdout) == (0, f"Kept the hub in {home}, with the profile {profile}.\n")
    assert {key: key.read_bytes() for key in keys} == keys


def test_an_unknown_profile_leaves_no_home_behind(tmp_path):
    assert tocsin("init", "--profile", "atlantis", home=tmp_path / "home").returncode == 2
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize(("text", "code"), [(AGENCY, 0), (AGENCY + "\nnmae = 1", 1), ("[hub", 2)])
def test_the_exit_code_tells_a_faulty_setup_from_an_unusable_one(run, file, text, code):
    assert run("apply", file(text))[0] == code


def test_a_missing_file_is_unusable(run, tmp_path):
    code, _, remarks = run("import", "recipients", tmp_path / "absent.csv")
    assert code == 2 and "cannot be read" in remarks


@pytest.mark.parametrize(
    ("options", "code", "stored"),
    [([], 1, []), (["--dry-run"], 1, []), (["--skip-bad"], 0, ["ann"]), (["--skip-bad", "--dry-run"], 0, [])],
)
def test_a_bad_row_is_reported_whether_or_not_it_is_skipped(run, file, options, code, stored):
    ended, _, remarks = run("import", "recipients", file(ONE_BAD_ROW), *options)
    assert (ended, list(people())) == (code, stored)
    assert "Row 3: sms" in remarks


def test_the_export_is_all_that_is_printed(run, file):
    run("import", "recipients", file("id,sms\nann,0770000001"))
    header = "id,name,category,language,sms,email,voice,areas,lat,lon,groups\n"
    assert run("export", "recipients") == (0, header + "ann,,,,+94770000001,,,,,,\n", "")


def test_names_and_other_codes_are_given_as_pairs(run, file):
    areas = file(geojson(feature("A", es="Bahía")).decode())
    command = ["import", "areas", areas, "--scheme", "S", "--code", "code", "--name", "name"]
    assert run(*command, "--name-in", "es")[0] == 2
    assert run(*command, "--name-in", "es=es", "--also", "T=x{code}")[:2] == (0, "1 area added, 0 updated.\n")
    assert AreaName.objects.get(language="es").area == AreaCode.objects.get(scheme="T", code="xA").area


def test_a_token_is_printed_alone_then_listed_and_revoked(run, file):
    run("apply", file(AGENCY))
    secret = run("token", "create", "--agency", "met", "--label", "gauges")[1].removesuffix("\n")
    assert tokens.authenticate(secret)
    number, agency, _, state, label = run("token", "list")[1].split()
    assert (agency, state, label) == ("met", "active", "gauges")
    assert run("token", "revoke", number)[0] == 0
    assert "revoked" in run("token", "list")[1]


def test_a_changed_audit_entry_is_named(run):
    assert run("audit", "verify")[0] == 0
    Entry.objects.filter(number=2).update(actor="someone else")
    code, printed, _ = run("audit", "verify")
    assert code == 1 and "entry 2" in printed


def test_columns_can_be_named_and_the_rejected_rows_are_written_out(run, file, tmp_path):
    command = ["import", "recipients", file("Nr;Handy\nann;0770000001\nbo;12"), "--column", "id=Nr"]
    assert run(*command, "--column", "sms=Handy", "--rejected", tmp_path / "bad.csv")[0] == 1
    [_, line] = (tmp_path / "bad.csv").read_text("utf-8-sig").splitlines()
    assert line.startswith('"3","sms: ') and line.endswith('"bo","12"')
    assert "would write over" in run(*command, "--rejected", command[2])[2]


def test_a_long_import_shows_its_progress_apart_from_its_result(run, file, monkeypatch):
    monkeypatch.setattr("tocsin.cli.progress._SECONDS_BETWEEN_LINES", 0)
    _, printed, remarks = run("import", "recipients", file("id,sms\nann,0770000001"))
    assert (printed, remarks.splitlines()[0]) == ("1 recipient added, 0 updated.\n", "Checking rows: 2 of 2")


def test_a_file_that_is_too_large_is_refused_unread(run, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(10**11)
    assert run("import", "recipients", tmp_path / "huge.csv")[::2] == (
        2,
        "The file is over 2,000 MB. Split it into smaller files.\n",
    )


def test_real_towns_import_as_villages_in_real_districts(run):
    districts = ["--scheme", "PCODE", "--code", "adm2_pcode", "--name", "adm2_name"]
    assert run("import", "areas", shared("data/geo/lk_districts.geojson"), *districts)[0] == 0
    towns = ["--column", "name=name_en", "--column", "area=district"]
    assert run("import", "villages", shared("data/geo/lk_towns.csv"), *towns)[:2] == (
        0,
        "2,155 villages added, 0 updated, 0 plans.\n",
    )
