"""Zip and gzip files, unpacked in memory and within limits. Nothing is written to disk."""

import gzip
import io
import zipfile
import zlib

from tocsin.errors import Problem
from tocsin.readers.cells import quoted

MB = 2**20
MOST_MEMBERS = 10_000
# Real tables and boundaries pack 3 to 30 times. A small file may pack better than that, and does no harm.
MOST_GROWTH = 100
_HARMLESS_BYTES = 50 * MB

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_MEMBER = b"PK\x01\x02"
_IS_ENCRYPTED = 1
_PIECE_BYTES = 4 * MB
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def is_zip(content: bytes) -> bool:
    return content.startswith(_ZIP)


def refuse_over(size: int, most_bytes: int, *, it: str = "The file is") -> None:
    if size > most_bytes:
        raise Problem(f"{it} over {most_bytes // MB:,} MB. Split it into smaller files.")


def gunzipped(content: bytes, most_bytes: int) -> bytes:
    """The content itself, unless it is gzip."""
    refuse_over(len(content), most_bytes)
    if not content.startswith(_GZIP):
        return content
    unpacked = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(content)) as stream:
            while unpacked.write(stream.read(_PIECE_BYTES)):
                _refuse_growth(len(content), unpacked.tell(), most_bytes)
    except _DAMAGE as error:
        raise _damaged(error) from None
    return unpacked.getvalue()


class Zip:
    def __init__(self, content: bytes, most_bytes: int) -> None:
        if content.count(_MEMBER) > MOST_MEMBERS:
            raise Problem(f"The archive holds more than {MOST_MEMBERS:,} files.")
        try:
            self._file = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE as error:
            raise _damaged(error) from None
        self._packed_bytes, self._most_bytes, self._read_bytes = len(content), most_bytes, 0
        self.names = [name for name in self._file.namelist() if not _is_clutter(name)]

    def ending(self, *endings: str) -> list[str]:
        return [name for name in self.names if name.lower().endswith(endings)]

    def beside(self, name: str, ending: str) -> bytes | None:
        """The file that differs from this one in its ending alone."""
        wanted = name.rpartition(".")[0].lower() + ending
        return next((self.read(other) for other in self.names if other.lower() == wanted), None)

    def check_whole(self) -> None:
        """For an archive that another library will unpack."""
        size = sum(member.file_size for member in self._file.infolist())
        _refuse_growth(self._packed_bytes, size, self._most_bytes)

    def read(self, name: str) -> bytes:
        member = self._file.getinfo(name)
        self._read_bytes += member.file_size
        _refuse_growth(self._packed_bytes, self._read_bytes, self._most_bytes)
        if member.flag_bits & _IS_ENCRYPTED:
            raise Problem(f"{quoted(name)} is locked with a password. Unpack it first.")
        # Only with these does Python stop at the size that the archive states, which may be a lie.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Problem(f"{quoted(name)} is packed in an unusual way. Zip it again, with Deflate.")
        try:
            with self._file.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _DAMAGE as error:
            raise _damaged(error) from None


def _is_clutter(name: str) -> bool:
    """Folders, and what macOS and Office put beside a file."""
    own_name = name.rpartition("/")[2]
    return not own_name or own_name.startswith((".", "~$")) or "__MACOSX/" in name


def _refuse_growth(packed_bytes: int, size: int, most_bytes: int) -> None:
    refuse_over(size, most_bytes, it="Unpacked, the file is")
    if size > max(_HARMLESS_BYTES, MOST_GROWTH * packed_bytes):
        raise Problem(
            f"The file unpacks to more than {MOST_GROWTH} times its size. If it is sound, unpack it first, "
            "or save it as CSV."
        )


def _damaged(error: Exception) -> Problem:
    return Problem(f"The archive or workbook cannot be read: it is damaged or cut short ({error}).")
