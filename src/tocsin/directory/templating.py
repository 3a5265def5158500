"""Message templates: Jinja, in a sandbox."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, meta, nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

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


class _Sandbox(ImmutableSandboxedEnvironment):
    """Also refuses the two operators that can fill memory before any output is counted."""

    intercepted_binops = frozenset({"*", "**"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**" or not all(isinstance(side, int | float) for side in (left, right)):
            raise SecurityError("only numbers can be multiplied, and none raised to a power")
        return super().call_binop(context, operator, left, right)


_SANDBOX = _Sandbox(undefined=StrictUndefined)
_SANDBOX.globals.clear()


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
        for piece in _compiled(text).generate(values):
            pieces.append(piece)
            if (length := length + len(piece)) > MAX_CHARACTERS:
                raise OverflowError(f"it writes more than {MAX_CHARACTERS:,} characters")
    except Exception as error:  # An expression can raise anything, and the caller has a fallback.
        raise Problem(f"The template failed: {str(error).rstrip('.')}.") from error
    return "".join(pieces).strip()


def check(text: str) -> None:
    """Refuses a template that could not work for any alert."""
    try:
        tree = _SANDBOX.parse(text)
        unknown = sorted(meta.find_undeclared_variables(tree) - set(NAMES))
        _compiled(text)
    except TemplateSyntaxError as error:
        raise Problem(f"Line {error.lineno} of the template: {(error.message or '').rstrip('.')}.") from None
    except (RecursionError, SyntaxError):
        raise Problem("The template is nested too deeply.") from None
    if any(tree.find_all((nodes.Include, nodes.Extends, nodes.Import, nodes.FromImport))):
        raise Problem("A template cannot use other files.")
    if unknown:
        raise Problem(" ".join(map(_no_such_name, unknown)))


def _no_such_name(name: str) -> str:
    return f'A template has no "{name}".' + (did_you_mean(name, NAMES) or f" It has {', '.join(NAMES)}.")


@lru_cache(maxsize=1024)
def _compiled(text: str) -> Template:
    return _SANDBOX.from_string(text)
