import pytest

from tocsin import profiles


@pytest.fixture
def own(tmp_path):
    """Makes a profile of the user's own from the text of its files."""

    def make(settings="", **hazards):
        (tmp_path / "hazards").mkdir()
        (tmp_path / "profile.toml").write_text(settings, "utf-8")
        for code, text in hazards.items():
            (tmp_path / "hazards" / f"{code}.toml").write_text(text, "utf-8")
        return profiles.load(str(tmp_path))

    return make
