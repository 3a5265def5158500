"""A hub's home as text: its database as SQL, and its keys."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

FORMAT_1 = Path(__file__).with_name("format-1")
# Named here and not by `tocsin.home`, since where a home keeps them is part of the format.
_DATABASE, _KEYS = "tocsin.sqlite3", "keys"
_SQL = "database.sql"


def write(home, folder):
    shutil.copytree(home / _KEYS, folder / _KEYS, dirs_exist_ok=True)
    with closing(sqlite3.connect(home / _DATABASE)) as link:
        (folder / _SQL).write_bytes("".join(f"{line}\n" for line in link.iterdump()).encode())


def lay_out(folder, home):
    shutil.copytree(folder / _KEYS, home / _KEYS)
    with closing(sqlite3.connect(home / _DATABASE)) as link:
        link.executescript((folder / _SQL).read_bytes().decode())
