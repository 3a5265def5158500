"""Agencies and areas each form a tree."""

from collections.abc import Hashable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def circles(parents: Mapping[Node, Node | None]) -> list[list[Node]]:
    """Each chain of parents that leads back to its start."""
    found = []
    visited: set[Node] = set()
    for start in parents:
        path = []
        node: Node | None = start
        while node is not None and node not in visited:
            visited.add(node)
            path.append(node)
            node = parents.get(node)
        if node is not None and node in path:
            found.append(path[path.index(node) :])
    return found
