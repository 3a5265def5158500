"""The references name all that the product has, and nothing that it lacks."""

import re
import tomllib

import pytest
import typer
from django.urls import get_resolver

from tests.directory.samples import apply, enrol
from tests.support.manual import CHECKOUT, blocks, page
from tocsin import channels, cli
from tocsin.channels.base import AreaSettings, PhoneSettings
from tocsin.channels.calling import CallSettings
from tocsin.directory.setup import reading, schema
from tocsin.directory.setup.escalation import Pace
from tocsin.directory.setup.sign_up import SignUpTable
from tocsin.directory.setup.speech import SpeechTable
from tocsin.profiles import Profile
from tocsin.tailoring.forms import FORMS
from tocsin.watch import kinds
from tocsin.watch.setup import SourceEntry
from tocsin.web.api import api

PAGES = ["README.md", *(str(file.relative_to(CHECKOUT)) for file in (CHECKOUT / "docs").rglob("*.md"))]
OPTION = r"--[a-z][a-z-]*"


def commands(command=None, name="tocsin"):
    """Each command's options, by its full name. Of a switch that is on, only the one that turns it off."""
    command = command or typer.main.get_command(cli.app)
    options = {(one.secondary_opts or one.opts)[0] for one in command.params if one.opts[0].startswith("--")}
    below = getattr(command, "commands", {})
    found = {name: options} if options or not below else {}
    for word, each in below.items():
        found |= commands(each, f"{name} {word}")
    return found


def undescribed(keys, *pages):
    text = "".join(page(f"docs/{name}") for name in pages)
    return [key for key in keys if f"`{key}`" not in text]


def test_the_commands_and_options_are_those_of_the_program():
    rows = re.findall(r"^\| `(tocsin(?: [a-z][a-z-]*)+)(.*?)` \|", page("docs/commands.md"), re.MULTILINE)
    listed = {name: set(re.findall(OPTION, rest)) for name, rest in rows}
    of_imports = set(re.findall(f"^. `({OPTION})", page("docs/commands.md"), re.MULTILINE))
    listed |= {name: own | of_imports for name, own in listed.items() if name.startswith("tocsin import")}
    assert listed | {"tocsin": {"--version"}} == commands()
    assert undescribed(FORMS, "commands.md") == []


def test_no_page_uses_a_command_or_an_option_that_there_is_not():
    known = commands()
    for name in PAGES:
        for used in re.findall(r"(?:^ *|`|\$\(|\| )(tocsin [a-z][^`#|)\n]*)", page(name), re.MULTILINE):
            fitting = [one for one in known if " " in one and f"{used} ".startswith(f"{one} ")]
            is_group = any(one.startswith(f"{used} ") for one in known)
            assert fitting or is_group, (name, used)
            assert is_group or set(re.findall(OPTION, used)) <= known[max(fitting, key=len)], (name, used)


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("setup.md", [schema.HubTable, schema.Level, *schema.Entry.__subclasses__()]),
        ("sign-up.md", [SignUpTable]),
        ("speech.md", [SpeechTable]),
        ("last-mile.md", [Pace]),
        ("watch.md", [SourceEntry, *kinds.KINDS.values()]),
        ("channels/README.md", [AreaSettings, PhoneSettings]),
        ("profiles/README.md", [Profile]),
    ],
)
def test_every_key_is_described(name, tables):
    assert undescribed([key for table in tables for key in table.model_fields], name) == []


def test_every_key_of_a_channel_is_on_its_kinds_page():
    pages = dict(re.findall(r"^\| \[`(.+?)`\]\((.+?)\)", page("docs/channels/README.md"), re.MULTILINE))
    for kind in channels.kinds():
        settings = channels.channel_type(kind).settings_type
        own = settings.model_fields.keys() - {*AreaSettings.model_fields, *PhoneSettings.model_fields}
        shared = ["channels/calls.md"] if issubclass(settings, CallSettings) else []
        assert undescribed(own, f"channels/{pages[kind]}", *shared) == [], kind


def test_every_route_and_environment_variable_is_described():
    http = page("docs/http.md")
    routes = api.get_openapi_schema()["paths"]
    described = set(re.findall(r"^\| \[`([A-Z]+ /api/.+?)`\]", http, re.MULTILINE))
    assert described == {f"{method.upper()} {path}" for path in routes for method in routes[path]}

    outer = (one for entry in get_resolver().url_patterns for one in _with_inner(entry))
    starts = {re.match(r"\^?([\w.]*)", str(one.pattern))[1] for one in outer}
    assert [start for start in starts if not re.search(f"`/{start}[`/]", http)] == []

    source = "".join(file.read_text("utf-8") for file in (CHECKOUT / "src").rglob("*.py"))
    assert undescribed(set(re.findall(r'"(TOCSIN_[A-Z_]+)"', source)), "install.md") == []


def test_what_is_still_open_agrees_with_the_rows_of_each_source():
    parts = dict(part.split("\n", 1) for part in page("docs/requirements.md").split("\n## ")[1:])
    asked_by = re.findall(
        r"^\| [^|]+ \| (?!Asked by)([^|]+) \|", parts.pop("What is still open"), re.MULTILINE
    )
    cited = (one.split(" ", 1) for cell in asked_by for one in cell.split("; "))
    listed = {(source, section) for source, sections in cited for section in sections.split(", ")}
    unmet = r"^\| ([^,|]+)[^|]* \|[^|]+\| \*\*(?:Partly|Open)"
    assert listed == {
        (source, section)
        for source, rows in parts.items()
        for section in re.findall(unmet, rows, re.MULTILINE)
    }


def _with_inner(entry):
    return entry.url_patterns if not str(entry.pattern) else [entry]


@pytest.mark.django_db
def test_the_examples_work_as_printed(tmp_path):
    assert apply(blocks("docs/setup.md", "toml")[0][1]) == []
    assert enrol(blocks("docs/directory.md", "csv")[0][1]).added == 2
    for name in PAGES:
        for _, text in blocks(name, "toml"):
            is_whole_setup = re.match(r"\[+(hub|agencies|categories|channels|templates|sources)\b", text)
            if is_whole_setup and "# ..." not in text:
                faults = reading.check(tomllib.loads(text), tmp_path).faults
                assert [fault for fault in faults if "north.pem" not in fault] == [], name
