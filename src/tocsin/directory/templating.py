"""Message templates: Jinja, in a sandbox."""

import re
from collections.abc import Mapping
from functools import lru_cache

from jinja2 import Template, TemplateSyntaxError, UndefinedError, meta, nodes

from tocsin.directory import sandbox
from tocsin.errors import Problem, did_you_mean

NAMES = (
    "area",
    "event",
    "headline",
    "description",
    "instruction",
    "action",
    "onset",
    "expires",
    "severity",
    "urgency",
    "certainty",
    "sender",
    "web",
    "parameters",
    "units",
    "measurements",
    "prepared",
    "cap",
)
# Room for a long email. A template that writes more has gone wrong.
MAX_CHARACTERS = 100_000
_LAST_QUOTED = re.compile(r"'([^']*)'(?: is undefined)?$")


def render(text: str, values: Mapping[str, object]) -> str:
    """An alert has thousands of texts, but most of their parts read few values and come out alike."""
    used = {name: values[name] for name in _names_in(text) if name in values}
    if all(isinstance(value, str) for value in used.values()):
        return _remembered(text, tuple(used.items()))
    return _render(text, used)


@lru_cache(maxsize=256)
def _remembered(text: str, values: tuple[tuple[str, object], ...]) -> str:
    return _render(text, dict(values))


@lru_cache(maxsize=1024)
def _names_in(text: str) -> tuple[str, ...]:
    return tuple(name for name in NAMES if name in text)


def _render(text: str, values: Mapping[str, object]) -> str:
    pieces, length = [], 0
    try:
        for piece in sandbox.run(_compiled(text), values):
            pieces.append(piece)
            if (length := length + len(piece)) > MAX_CHARACTERS:
                raise OverflowError(f"it writes more than {MAX_CHARACTERS:,} characters")
    except UndefinedError as error:
        name = _LAST_QUOTED.search(str(error))
        cause = f'the alert has no value for "{name[1]}"' if name else str(error).rstrip(".")
        raise Problem(f"The template failed: {cause}.") from error
    except Exception as error:  # An expression can raise anything, and the caller has a fallback.
        raise Problem(f"The template failed: {str(error).rstrip('.')}.") from error
    return "".join(pieces).strip()


def check(text: str) -> None:
    """Refuses a template that could not work for any alert."""
    try:
        tree = sandbox.parse(text)
        if any(tree.find_all(sandbox.FORBIDDEN)):
            raise Problem("A template cannot use macros or blocks. It can use if, for and set NAME = VALUE.")
        _compiled(text)
        unknown = sorted(meta.find_undeclared_variables(sandbox.metered(tree)) - set(NAMES))
    except TemplateSyntaxError as error:
        raise Problem(f"Line {error.lineno} of the template: {(error.message or '').rstrip('.')}.") from None
    except (RecursionError, SyntaxError):
        raise Problem("The template is nested too deeply.") from None
    except ValueError:
        raise Problem("A number in the template is too large.") from None
    if any(tree.find_all((nodes.Include, nodes.Extends, nodes.Import, nodes.FromImport))):
        raise Problem("A template cannot use other files.")
    if unknown:
        raise Problem(" ".join(map(_no_such_name, unknown)))


def _no_such_name(name: str) -> str:
    return f'A template has no "{name}".' + (did_you_mean(name, NAMES) or f" It has {', '.join(NAMES)}.")


@lru_cache(maxsize=1024)
def _compiled(text: str) -> Template:
    return sandbox.compiled(text)
