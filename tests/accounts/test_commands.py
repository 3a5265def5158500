import re

from typer.testing import CliRunner

from tests.accounts.steps import CODE, give_app, give_password
from tests.support.command import tocsin
from tocsin.cli import app


def test_the_steps_that_init_prints_make_the_first_administrator(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = tocsin("init", home=tmp_path / "home").stderr.split("\n\n")
    (tmp_path / "setup.toml").write_text(steps[0].partition("\n")[2])
    apply, create, _serve = (line.split()[1:] for line in steps[1].splitlines()[1:])
    assert tocsin(*apply, home=tmp_path / "home").returncode == 0
    assert re.fullmatch(r"[\w-]{19}\n", tocsin(*create, home=tmp_path / "home").stdout)


def test_reset_lets_a_locked_out_administrator_start_again(world):
    def run(*words):
        return CliRunner().invoke(app, ["user", *words], catch_exceptions=False).stdout

    give_app(world.user("root", "administrator"))
    for _ in range(5):
        give_password(world.client, "root", "wrong")
    assert run("list") == "root\tmet\tadministrator\tlocked\tRoot\n"
    assert give_password(world.client, "root", run("reset", "ROOT").strip()).url == CODE
    assert "app-key" in world.client.get(CODE).text
