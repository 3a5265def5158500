"""From a file's bytes to its text. What the file marks is believed; a code page is never guessed."""

import codecs
import io

from tocsin.errors import Problem

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
SAVE_AS_UTF8 = "Save the file as UTF-8."


def decode(content: bytes) -> str:
    return open_text(content).read().lstrip("\ufeff")


def open_text(content: bytes, encoding: str | None = None, *, advice: str = SAVE_AS_UTF8) -> io.TextIOWrapper:
    """The text as a stream with plain line ends. All of it has been checked, so reading cannot fail."""
    encoding = _marked(content) or encoding or _unmarked(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise Problem(f'There is no encoding "{encoding}". Usual ones are utf-8 and cp1252.') from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        name = encoding.removesuffix("-sig").upper()
        raise Problem(f"Line {line} is not {name} text, and the encoding cannot be told. {advice}") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Problem(f"Line {line} holds a zero byte: the file is damaged, or is not text.")
    return io.TextIOWrapper(io.BytesIO(content), encoding)


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)


def _unmarked(content: bytes) -> str:
    """UTF-16 shows even without its mark: every Latin letter has a zero byte on the same side."""
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if odd > 4 * even + 1:
        return "utf-16-le"
    return "utf-16-be" if even > 4 * odd + 1 else "utf-8"
