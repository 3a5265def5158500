"""One Celery task, with no arguments and no result, broadcast to every process that does one job."""

import threading
from collections.abc import Callable
from functools import cache

from celery import Celery
from kombu.common import Broadcast

from tocsin import broker
from tocsin.broker import Job

_TASK = "tocsin.look"
_TIMEOUT_SECONDS = 3


def publish(job: Job) -> None:
    everyone = Broadcast(_name(job))
    _app().send_task(_TASK, queue=everyone, declare=[everyone.exchange], retry=False)


def start_worker(job: Job, wake: Callable[[], object]) -> None:
    """Inside the process that does the job, since a sender keeps its connections between calls."""
    app = _app()
    app.conf.task_queues = [Broadcast(_name(job))]

    def look() -> None:
        wake()

    app.task(look, name=_TASK)
    worker = app.WorkController(
        pool_cls="solo", concurrency=1, without_gossip=True, without_mingle=True, without_heartbeat=True
    )
    threading.Thread(target=worker.start, daemon=True).start()


def _name(job: Job) -> str:
    return f"tocsin.{job}"


@cache
def _app() -> Celery:
    app = Celery("tocsin", broker=broker.url(), fixups=[])  # Django's would close the job's connections.
    app.conf.update(
        accept_content=["json"],
        task_ignore_result=True,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,
        broker_connection_timeout=_TIMEOUT_SECONDS,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={
            "socket_timeout": _TIMEOUT_SECONDS,
            "socket_connect_timeout": _TIMEOUT_SECONDS,
            "max_retries": 0,
        },
    )
    return app
