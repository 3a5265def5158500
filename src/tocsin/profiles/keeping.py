"""A hub keeps a copy of its profile's last sound settings, so that a slip in editing stops no warning."""

import json
import logging
from functools import cache
from pathlib import Path

from tocsin import profiles
from tocsin.errors import Problem
from tocsin.profiles import inheritance, phrasebooks, site_words

_log = logging.getLogger(__name__)
_COPY = "profile.json"


def keep(name: str, home: Path) -> None:
    """Raises Problem for any fault. Sound settings are kept even when another file is at fault."""
    given, folders = inheritance.read(inheritance.SHIPPED / profiles.locate(name))
    profile = profiles.assemble(given, folders)
    copy = {"name": name, "given": given, "folders": folders}
    try:
        (fresh := home / f"{_COPY}.new").write_text(json.dumps(copy, default=str), "utf-8")
        fresh.replace(home / _COPY)
    except OSError as error:
        _log.warning("No copy of the profile was kept: %s", error)
    profile.verify()
    phrasebooks.of(profile)
    site_words.verify(profile.folders)


@cache
def in_service(name: str, home: Path) -> profiles.Profile:
    try:
        return profiles.load(name)
    except Problem as problem:
        try:
            copy = json.loads((home / _COPY).read_text("utf-8"))
        except (OSError, ValueError):
            raise problem from None
        if copy["name"] != name:
            raise
        _log.warning("The profile's last sound settings are in use. %s", problem)
        return profiles.assemble(copy["given"], [Path(folder) for folder in copy["folders"]])
