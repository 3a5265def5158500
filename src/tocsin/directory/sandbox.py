"""Jinja's sandbox keeps a template from the hub's insides. This one also bounds its time and memory.

A template runs in the planner, so one that never ended would stop every warning.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sized
from contextvars import ContextVar
from functools import wraps
from typing import Any

from jinja2 import StrictUndefined, Template, Undefined, nodes, pass_context
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer

MOST_STEPS = 20_000
_CHARACTERS_A_STEP = 100
_LARGEST_NUMBER = 10**30
_MOST_DECIMALS = 30
_WIDE_FIELD = re.compile(r"%(?:\([^%]*\))?[-+ #.\d]*?(?:\d{3}|\*)")

# Each of the others can make far more than it is given, or serves only HTML.
_FILTERS = """abs capitalize count d default dictsort first float format int items join last length list lower
map max min reject rejectattr replace reverse round select selectattr sort string title trim truncate unique
upper urlencode wordcount""".split()  # noqa: SIM905
_METHODS = """capitalize casefold count endswith find get isdigit items keys lower lstrip partition
removeprefix removesuffix replace rpartition rsplit rstrip split splitlines startswith strip title upper
values""".split()  # noqa: SIM905
# They write where nothing counts it.
FORBIDDEN = (nodes.Macro, nodes.CallBlock, nodes.FilterBlock, nodes.AssignBlock, nodes.Block)
_MAKERS = (nodes.Concat, nodes.BinExpr, nodes.List, nodes.Tuple, nodes.Dict, nodes.Call, nodes.Filter)

_steps_left: ContextVar[int] = ContextVar("steps_left", default=0)


def parse(text: str) -> nodes.Template:
    return _SANDBOX.parse(text)


def compiled(text: str) -> Template:
    tree = parse(text)
    if any(tree.find_all(FORBIDDEN)):
        raise SecurityError("macros and blocks cannot be used")
    return _SANDBOX.from_string(metered(tree))


def metered(tree: nodes.Template) -> nodes.Template:
    """Changes the tree. Jinja works out what it can of any other while it compiles, at whatever cost."""
    _Metering().visit(tree).set_environment(_SANDBOX)
    return tree


def run(template: Template, values: Mapping[str, object]) -> Iterator[str]:
    _steps_left.set(MOST_STEPS)
    return template.generate(values)


def _spend(steps: int) -> None:
    _steps_left.set(left := _steps_left.get() - steps)
    if left < 0:
        raise SecurityError(f"it takes more than {MOST_STEPS:,} steps")


def _weigh(value: Any) -> None:
    _spend(1 + len(value) // _CHARACTERS_A_STEP if isinstance(value, str) else 1)
    if isinstance(value, int) and abs(value) > _LARGEST_NUMBER:
        raise SecurityError("a number is too large")
    if isinstance(value, Sized) and not isinstance(value, str | Undefined):
        for item in value.items() if isinstance(value, Mapping) else value:  # type: ignore[attr-defined]
            _weigh(item)


@pass_context  # Or Jinja would run it while compiling.
def _made(_: Context, value: Any) -> Any:
    if isinstance(value, Iterator):
        return _one_by_one(value)
    _weigh(value)
    return value


def _one_by_one(items: Any) -> Iterator[Any]:
    for item in items:
        _weigh(item)
        yield item


@pass_context
def _looped(_: Context, items: Any) -> Iterator[Any]:
    return _one_by_one(items)


class _Metering(NodeTransformer):
    """Passes all that a template makes, and each turn of a loop, through a filter that counts it."""

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        node = super().generic_visit(node)
        if isinstance(node, nodes.For):
            node.iter = _through("looped ", node.iter)
        is_made = isinstance(node, _MAKERS) and getattr(node, "ctx", "load") == "load"
        return _through("made ", node) if is_made else node


def _through(name: str, node: nodes.Node) -> nodes.Filter:
    return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)


def _foresee(name: str, subject: Any, given: list[Any]) -> None:
    """What may be too large to make before it is counted."""
    if name in ("replace", "join"):
        longest = max((len(str(one)) for one in given), default=0)
        places = len(subject) if name == "join" else str(subject).count(str(given[0]) if given else "")
        _spend(places * longest // _CHARACTERS_A_STEP)
    elif name == "format":
        if _WIDE_FIELD.search(str(subject)):
            raise SecurityError("a field is too wide")
        _spend(str(subject).count("%") * len(str(given)) // _CHARACTERS_A_STEP)
    elif name == "round" and any(isinstance(one, int) and abs(one) > _MOST_DECIMALS for one in given):
        raise SecurityError("it rounds to too many places")


def _foreseen(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    at = 1 if hasattr(function, "jinja_pass_arg") else 0  # Some are first given Jinja's own state.

    @wraps(function)
    def guarded(*args: Any, **keys: Any) -> Any:
        subject = list(args[at]) if name == "join" else args[at]
        if name == "replace" and keys.keys() - {"count"}:
            raise SecurityError("replace takes its two texts without names")
        _foresee(name, subject, [*args[at + 1 :], *keys.values()])
        return function(*args[:at], subject, *args[at + 1 :], **keys)

    return guarded


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**", "%"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "%" and isinstance(left, str):
            _foresee("format", left, [right])
        elif operator == "**" or not all(isinstance(side, int | float) for side in (left, right)):
            raise SecurityError("only numbers can be multiplied, and none raised to a power")
        return super().call_binop(context, operator, left, right)

    def call(self, context: Context, method: Any, /, *args: Any, **keys: Any) -> Any:
        if not isinstance(method, Undefined):
            if (name := getattr(method, "__name__", "that")) not in _METHODS:
                raise SecurityError(f"it cannot call {name}")
            _foresee(name, method.__self__, list(args))
        return super().call(context, method, *args, **keys)


_SANDBOX = _Sandbox(undefined=StrictUndefined, optimized=False)
_SANDBOX.globals.clear()
_SANDBOX.filters = {name: _SANDBOX.filters[name] for name in _FILTERS}
_SANDBOX.filters |= {
    name: _foreseen(name, _SANDBOX.filters[name]) for name in ("replace", "join", "format", "round")
}
_SANDBOX.filters |= {"made ": _made, "looped ": _looped}  # No template can write a name with a space.
