"""A file that stands in for people's phones. Nothing leaves the machine."""

from tocsin.channels.inbox.file import read

__all__ = ["read"]
