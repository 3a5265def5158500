"""A backup is a ZIP file: the hub's home under `home/`, and a manifest with each file's SHA-256."""

import errno
import hashlib
import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path, PureWindowsPath
from typing import IO, Any

from pydantic import AwareDatetime, BaseModel, ValidationError

from tocsin.errors import Problem

FORMAT = 1

_MANIFEST = "tocsin-backup.json"
_HOME = "home/"
_CHUNK_BYTES = 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError)


class Manifest(BaseModel):
    format: int = FORMAT
    tocsin: str
    hub: str
    made_at: AwareDatetime
    migrations: list[tuple[str, str]]
    profile: str  # Its folder within the home. Empty for one that is shipped.
    files: dict[str, str] = {}


def write(target: Path, manifest: Manifest, files: Mapping[str, Path]) -> None:
    with (
        _new_private_file(target) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed,
    ):
        for name, file in files.items():
            with file.open("rb") as source, packed.open(_HOME + name, "w", force_zip64=True) as member:
                manifest.files[name] = _copy(source, member)
        packed.writestr(_MANIFEST, manifest.model_dump_json(indent=2))


def is_one(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as packed:
            return _MANIFEST in packed.namelist()
    except (OSError, *_DAMAGE):
        return False


def read(file: Path, into: Path | None) -> Manifest:
    """Checks every byte, and unpacks into the folder if one is given."""
    try:
        stream = file.open("rb")
    except OSError as error:
        raise Problem(f"{file} cannot be read: {error.strerror}.") from error
    try:
        with stream, zipfile.ZipFile(stream) as packed:
            manifest = _manifest(file, json.loads(packed.read(_MANIFEST)))
            for name, digest in manifest.files.items():
                with packed.open(_HOME + name) as member, _place_for(name, into) as target:
                    if _copy(member, target) != digest:
                        raise Problem(f"{file} is damaged: {name} is not as it was when the backup was made.")
    except (OSError, *_DAMAGE) as error:
        # A damaged offset makes a seek fail. Any other fault of the system, such as a full disk, is itself.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise Problem(f"{file} is damaged or cut short, or is not a backup of Tocsin.") from None
    return manifest


def _manifest(file: Path, given: Any) -> Manifest:
    if isinstance(given, dict) and isinstance(found := given.get("format"), int) and found > FORMAT:
        raise Problem(f"{file} is in format {found}, and this Tocsin reads up to {FORMAT}. Upgrade it first.")
    try:
        manifest = Manifest.model_validate(given)
    except ValidationError:
        raise Problem(f"{file} is damaged: its manifest cannot be read.") from None
    for path in map(PureWindowsPath, [*manifest.files, manifest.profile]):  # It knows both kinds of slash.
        if path.root or path.drive or ".." in path.parts:
            raise Problem(f"{file} is damaged: it names a file outside the hub's folder.")
    return manifest


def _place_for(name: str, folder: Path | None) -> Any:
    if folder is None:
        return nullcontext()
    for parent in reversed(Path(name).parents):
        (folder / parent).mkdir(mode=0o700, exist_ok=True)
    return _new_private_file(folder / name)


@contextmanager
def _new_private_file(file: Path) -> Iterator[IO[bytes]]:
    file.touch(mode=0o600, exist_ok=False)
    with file.open("wb") as stream:
        yield stream
        stream.flush()
        os.fsync(stream.fileno())


def _copy(source: IO[bytes], target: IO[bytes] | None) -> str:
    digest = hashlib.sha256()
    while chunk := source.read(_CHUNK_BYTES):
        digest.update(chunk)
        if target:
            target.write(chunk)
    return digest.hexdigest()
