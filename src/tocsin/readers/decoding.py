"""From a file's bytes to its text. What the file marks is believed; a code page is never guessed."""

import codecs
import io
from typing import NamedTuple

from tocsin.errors import Problem
from tocsin.readers.cells import quoted
from tocsin.readers.choices import NeedsChoice

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Python knows these as codecs, but they are no character sets.
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7"}
_PIECE_BYTES = 2**20
_BEFORE_THE_TEXT = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"Rar!\x1a": "a RAR archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"{\\rtf": "rich text",
    b"PK\x03\x04": "a zip archive or an Office document",
}
SAVE_AS_UTF8 = "Save the file as UTF-8."
NAME_THE_ENCODING = (
    "Save the file as UTF-8, or name its code page, such as --encoding cp1252 for Western Windows."
)


class Text(NamedTuple):
    """All of it has been checked, so reading it cannot fail."""

    content: bytes
    encoding: str
    lines: int

    def open(self) -> io.TextIOWrapper:
        """With plain line ends."""
        return io.TextIOWrapper(io.BytesIO(self.content), self.encoding)


def decode(content: bytes, encoding: str | None = None, *, advice: str = SAVE_AS_UTF8) -> str:
    return checked(content, encoding, advice=advice).open().read().lstrip("\ufeff")


def checked(content: bytes, encoding: str | None = None, *, advice: str = SAVE_AS_UTF8) -> Text:
    for mark, what in _OTHER_FILES.items():
        if content.startswith(mark):
            raise Problem(f"The file is {what}, and plain text is needed.")
    encoding = _marked(content) or (encoding and codec(encoding)) or _unmarked(content)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    line = 1
    for start in range(0, len(content) + 1, _PIECE_BYTES):
        piece = content[start : start + _PIECE_BYTES]
        try:
            text = decoder.decode(piece, final=len(piece) < _PIECE_BYTES)
        except UnicodeError as error:
            before = piece[: getattr(error, "start", 0)]
            line += max(before.count(b"\n"), before.count(b"\r"))
            name = encoding.removesuffix("-sig").upper()
            cause = f"Line {line} is not {name} text, and the encoding cannot be told."
            raise NeedsChoice(cause, choice="encoding", advice=advice) from None
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise Problem(f"Line {line} holds a zero byte: the file is damaged, or is not text.")
        line += text.count("\n")
    return Text(content, encoding, line)


def codec(label: str) -> str:
    try:
        name = codecs.lookup(label.strip()).name
        if name not in _NOT_CHARSETS and "a".encode(name):
            return name
    except (LookupError, ValueError):
        pass
    raise Problem(f"There is no encoding {quoted(label)}. Usual ones are utf-8 and cp1252.")


def first_sign(content: bytes) -> bytes:
    """The first character that shows, in any encoding: enough to tell XML and JSON from a table."""
    return content[:4096].lstrip(_BEFORE_THE_TEXT)[:1]


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)


def _unmarked(content: bytes) -> str:
    """UTF-16 shows even without its mark: every Latin letter has a zero byte on the same side."""
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if odd > 4 * even + 1:
        return "utf-16-le"
    return "utf-16-be" if even > 4 * odd + 1 else "utf-8"
