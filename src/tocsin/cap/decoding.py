"""From bytes in any encoding to UTF-8, by what the file itself says and never by guessing."""

import codecs
import re

from tocsin.cap.findings import Level
from tocsin.cap.report import Report, quoted, refusal

MAX_BYTES = 20 * 1024 * 1024

# UTF-32 comes first: its little-endian marks begin as UTF-16's do.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*+<\?xml\s[^>]{0,200}?encoding\s*+=\s*+["']([\w.:-]{1,40})["']""")
_ALIASES = {"windows-874": "cp874", "windows-31j": "cp932", "unicode": "utf-16", "iso-10646-ucs-2": "utf-16"}
# Python knows these as codecs, but they are no character sets.
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}


def to_utf8(data: bytes | str, report: Report) -> bytes:
    """The document without a byte-order mark. Its declaration may still name the old encoding."""
    raw = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else bytes(data)
    if len(raw) > MAX_BYTES:
        raise refusal(
            "too-large",
            "The alert is too large: the limit is 20 MB. "
            "Link to attachments with <uri> instead of embedding them, or simplify the polygons.",
        )
    encoding = "utf-8" if isinstance(data, str) else _marked(raw) or _declared(raw, report)
    if encoding == "utf-8" and raw.isascii():
        return raw
    return _decode(raw, encoding).lstrip("\ufeff").encode("utf-8", "surrogatepass")


def _marked(raw: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None)


def _declared(raw: bytes, report: Report) -> str:
    declaration = _DECLARED.match(raw)
    if not declaration:
        return "utf-8"
    label = declaration[1].decode()
    encoding = _codec(label)
    if encoding.startswith(("utf-16", "utf-32")):
        # The declaration could be read a byte at a time, so it is wrong. .NET's StringWriter does this.
        message = f"The file declares {label} but is not in it; it was read as UTF-8. Declare UTF-8."
        report.repair("xml-declaration", "/", message)
        return "utf-8"
    if encoding != "utf-8" and not raw.isascii() and _is_utf8(raw):
        message = f"The file declares {label} but looks like UTF-8. If its text is garbled, declare UTF-8."
        report.note(Level.WARNING, "encoding-doubtful", "/", message)
    return encoding


def _codec(label: str) -> str:
    try:
        name = codecs.lookup(_ALIASES.get(label.lower(), label)).name
        if name not in _NOT_CHARSETS and "<".encode(name):
            return name
    except LookupError:
        pass
    raise refusal("xml-encoding", f"The encoding {quoted(label)} is unknown. Save the file as UTF-8.")


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def _decode(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].decode(encoding, "replace").count("\n") + 1
        raise refusal(
            "xml-encoding",
            f"Line {line} holds the byte 0x{raw[error.start]:02X}, which is not {encoding.upper()}. Save the "
            'file as UTF-8, or name its real encoding, as in <?xml version="1.0" encoding="windows-1252"?>.',
        ) from error
