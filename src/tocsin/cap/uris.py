"""Links, judged as schema validators judge xs:anyURI: by RFC 3986, once unsafe characters are escaped."""

import re
from urllib.parse import quote

_PLAIN = r"(?>[^%/?#\[\]@:]++|%[0-9A-Fa-f]{2})"
_AUTHORITY = rf"(?>(?>{_PLAIN}|:)*+@)?+(?:\[[^\]]*+\]|{_PLAIN}*+)(?>:[0-9]{{1,9}}+)?+"
_PATH = rf"(?>{_PLAIN}|[:@/])*+"
_SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*+:"
_URI = re.compile(
    rf"(?:{_SCHEME}|(?![^/?#:]*+:))(?://{_AUTHORITY}(?>/{_PATH})?+|(?!//){_PATH})"
    rf"(?>\?(?>{_PLAIN}|[:@/?])*+)?+(?>#(?>{_PLAIN}|[:@/?\[\]])*+)?+"
)
_ABSOLUTE = re.compile(_SCHEME)
_UNESCAPED = re.compile(r"%(?![0-9A-Fa-f]{2})|[\[\]#]")


def is_uri(text: str) -> bool:
    return bool(_URI.fullmatch(text))


def is_absolute(text: str) -> bool:
    return bool(_ABSOLUTE.match(text))


def escaped(text: str) -> str:
    """With stray percent signs, brackets and every # but the first written as escapes."""
    return "#".join(_UNESCAPED.sub(lambda found: quote(found[0]), part) for part in text.split("#", 1))
