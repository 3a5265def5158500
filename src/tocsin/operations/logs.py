"""The log's two formats. Logs are copied to places that must learn nobody's address and no secret."""

import json
import logging
import os
import re
import sys
import traceback
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from tocsin.errors import Problem

VARIABLE = "TOCSIN_LOG_FORMAT"

_SECRET_VARIABLE = re.compile("PASS|SECRET|TOKEN|KEY|^TOCSIN_.*_URL$")
# Each group is named for what it leaves in the log.
_SENSITIVE = re.compile(
    r"""
      (?P<kept> \b[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}\b  # An alert's id.
              | \b\d{4}-\d\d-\d\d\b | \b\d{1,3}(\.\d{1,3}){3}\b )
    | (?P<scheme> \b[a-z][a-z0-9+]{1,15}:// ) (\S*@)? (?P<host> [^\s/?\#'"]* ) (?P<rest> [^\s'"]* )
    | (?P<secret> \btocsin_[\w-]{20,} | \bBearer\ \S+ | (password|secret|token|key)=\S+ )
    | (?P<link> /(r|f|me|leave|receipts|replies|speech/calls)/(?!<)\S+ )
    | (?P<address> [\w.%+'=-]{1,64}(@|%40)[\w.-]+ | \+?\d([ ().-]{0,2}\d){6,} )
    """,
    re.VERBOSE | re.IGNORECASE,
)
# The words of these speak of code or of the machine. Any other's may quote a row, a request or a password.
_QUOTABLE = (AttributeError, ImportError, NameError, TypeError, Problem)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": scrub(_message(record)),
        }
        if record.exc_info and record.exc_info[1]:
            entry["errors"] = [_described(error) for error in _with_causes(record.exc_info[1])]
        return json.dumps(entry, ensure_ascii=False) if _is_json() else "\n".join(_lines(entry))


def check() -> None:
    if os.environ.get(VARIABLE, "") not in ("", "text", "json"):
        raise Problem(f"{VARIABLE} must be text or json.")


def announce(text: str) -> None:
    """A remark at start-up, in a form that the log's reader can parse."""
    record = logging.LogRecord("tocsin", logging.INFO, "", 0, text, None, None)
    print(Formatter().format(record) if _is_json() else text, file=sys.stderr)


def scrub(text: str) -> str:
    for name, value in os.environ.items():
        if len(value) >= 6 and _SECRET_VARIABLE.search(name):
            text = text.replace(value, "[secret]")
    return _SENSITIVE.sub(_stand_in, text)


def _stand_in(found: re.Match[str]) -> str:
    if found["scheme"]:
        return f"{found['scheme']}{found['host']}{'/[path]' if found['rest'].strip('/.,') else found['rest']}"
    return found["kept"] or f"[{found.lastgroup}]"


def _is_json() -> bool:
    return os.environ.get(VARIABLE) == "json"


def _message(record: logging.LogRecord) -> str:
    """A request is named by its route, since its path may be someone's key."""
    if route := getattr(getattr(record, "request", None), "resolver_match", None):
        return f"The answer to /{route.route} was {getattr(record, 'status_code', 500)}."
    try:
        return record.getMessage()
    except (TypeError, ValueError):  # The logging module would print the arguments as they are.
        return str(record.msg)


def _with_causes(error: BaseException) -> Iterator[BaseException]:
    waiting, seen = [error], set()
    while waiting:
        if id(error := waiting.pop()) not in seen:
            seen.add(id(error))
            yield error
            waiting += filter(None, [error.__cause__ or error.__context__])
            waiting += error.exceptions if isinstance(error, BaseExceptionGroup) else ()


def _described(error: BaseException) -> dict[str, Any]:
    words = ""
    if isinstance(error, OSError):
        words = error.strerror or ""
    elif isinstance(error, _QUOTABLE) or type(error).__name__ == "OperationalError":
        words = str(error).partition("\n")[0]
    return {
        "type": type(error).__name__,
        "message": scrub(str(words)),
        "stack": [
            f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ],
    }


def _lines(entry: dict[str, Any]) -> Iterator[str]:
    """An alert's own words must not pass for another line of the log."""
    yield f"{entry['time']} {entry['level'].upper()} {' '.join(entry['message'].split())}"
    for error in entry.get("errors", ()):
        yield f"  Traceback of {': '.join(filter(None, (error['type'], error['message'])))}"
        yield from (f"    {frame}" for frame in error["stack"])
