"""The manual's example, as an installed distribution beside a real hub."""

import re
import socket
import tomllib
from pathlib import Path

import pytest

from tests.manage.desk import Desk, url, words
from tests.support.alerts import HEADLINE, INSTRUCTION, warning
from tocsin import channels
from tocsin.errors import Problem

MANUAL = (Path(__file__).parents[2] / "docs/channels/writing-a-channel.md").read_text()
PROJECT, MODULE = (re.search(f"```{form}\n(.*?)```", MANUAL, re.DOTALL)[1] for form in ("toml", "python"))


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays the distribution out as pip does, with any further entry points."""

    def with_points(**more):
        project = tomllib.loads(PROJECT)["project"]
        points = project["entry-points"]["tocsin.channels"] | more
        (info := tmp_path / f"tocsin_pager-{project['version']}.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
        lines = ["[tocsin.channels]", *(f"{name} = {value}" for name, value in points.items())]
        (info / "entry_points.txt").write_text("\n".join(lines))
        (tmp_path / "tocsin_pager.py").write_text(MODULE)
        (tmp_path / "tocsin_broken.py").write_text("1 / 0")
        monkeypatch.syspath_prepend(tmp_path)
        channels._registry.cache_clear()

    yield with_points
    channels._registry.cache_clear()


def test_it_is_added_in_the_console_and_carries_an_alert(world, install):
    install()
    with socket.create_server(("127.0.0.1", 0)) as terminal:
        place = {"host": "127.0.0.1", "port": terminal.getsockname()[1]}
        Desk(world.user("ada", "administrator")).submit(url("channel_add") + "?kind=pager", name="p", **place)
        world.issue(warning("GALLE"))
        terminal.settimeout(10)
        with terminal.accept()[0] as line:
            assert line.recv(999).decode() == f"{HEADLINE}. {INSTRUCTION}\n"


def test_a_faulty_one_is_named_and_harms_no_other_kind(world, install):
    install(broken="tocsin_broken:Kind", odd="tocsin_pager:PagerSettings", smtp="tocsin_pager:Pager")
    with pytest.raises(Problem, match=r'"broken" cannot be loaded: division by zero'):
        world.apply("channels", name="b", kind="broken")
    with pytest.raises(Problem, match="not a complete Channel"):
        channels.channel_type("odd")
    assert channels.channel_type("smtp").__name__ == "Smtp"
    offered = words(Desk(world.user("ada", "administrator")).get(url("channels")))
    assert "pager" in offered and "broken" not in offered
