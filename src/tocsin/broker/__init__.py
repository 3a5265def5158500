"""Telling workers "look at this now". The work itself is in the database, so a lost call only delays it."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from typing import Literal

from tocsin.database import choice
from tocsin.errors import Problem, needs_extra

VARIABLE = "TOCSIN_BROKER_URL"
# With a broker, an idle worker still looks for itself this often.
SWEEP_SECONDS = 0.5

Job = Literal["plan", "send"]

_SCHEMES = ("redis://", "rediss://", "amqp://", "amqps://")


def url() -> str:
    return os.environ.get(VARIABLE, "").strip()


def check() -> None:
    """A broker that is down is no fault here: the hub works without it."""
    if not url():
        return
    if not choice.url():  # Each machine would have a hub of its own.
        raise Problem(f"{VARIABLE} is set, but {choice.VARIABLE} is not. Set both, or neither.")
    if not url().startswith(_SCHEMES):
        raise Problem(f"{VARIABLE} must begin with one of {', '.join(_SCHEMES)}")
    if not (find_spec("celery") and find_spec("redis")):
        raise Problem(needs_extra(VARIABLE, "cluster"))


def call(job: Job) -> None:
    """Once the present transaction has committed. It never waits for the broker, and never fails."""
    if url():
        from django.db import transaction

        from tocsin.broker import calling

        transaction.on_commit(lambda: calling.soon(job))


def listen(job: Job, wake: Callable[[], object]) -> None:
    """From now on, `wake` is called in another thread whenever any node has work of this kind."""
    if url():
        from tocsin.broker import celery_app

        celery_app.start_worker(job, wake)
