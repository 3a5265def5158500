"""How much of a shape a medium takes. Apart from `enclosing`, so that reading a profile loads no geometry."""

from typing import NamedTuple


class Budget(NamedTuple):
    shapes: int
    points: int  # In all, each ring's closing point included.
    decimals: int
