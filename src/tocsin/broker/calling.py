"""Publishing from a thread of its own, so that a broker which hangs delays no alert."""

import logging
import threading
import time

from tocsin.broker import SWEEP_SECONDS, Job

logger = logging.getLogger(__name__)

_due: dict[Job, threading.Event] = {}
_starting = threading.Lock()


def soon(job: Job) -> None:
    """Calls that come faster than they can be published are merged."""
    with _starting:
        if job not in _due:
            _due[job] = threading.Event()
            threading.Thread(target=_publish_forever, args=[job], daemon=True).start()
    _due[job].set()


def _publish_forever(job: Job) -> None:
    from tocsin.broker import celery_app

    is_failing = False
    while _due[job].wait():
        _due[job].clear()
        try:
            celery_app.publish(job)
            is_failing = False
        except Exception as error:  # Its words could hold the broker's password.
            if not is_failing:
                logger.warning("The broker fails with %s. Workers look for themselves.", type(error).__name__)
            is_failing = True
            time.sleep(SWEEP_SECONDS)
