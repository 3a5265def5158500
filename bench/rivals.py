"""The usual ways to send many texts from Python. Each is made ready before its clock starts."""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from urllib.parse import urlencode

import requests
from apprise import Apprise
from celery import Celery

from bench.bare import ACCOUNT, TEXT
from bench.gateway import Gateway
from tests.support.command import wait_for
from tests.support.redis import Redis

app = Celery("rivals")
app.conf.update(task_ignore_result=True, task_acks_late=True)


@contextmanager
def apprise(server: Gateway, phones: list[str]):
    """Its plain HTTP service, one for each number, which it calls from a pool of threads."""
    url = server.settings("kannel")["url"].replace("http:", "form:")
    queries = (
        urlencode({f":{key}": value for key, value in (ACCOUNT | {"to": to}).items()}) for to in phones
    )
    services = Apprise([f"{url}?method=GET&{query}" for query in queries])
    yield lambda: services.notify(TEXT)


@contextmanager
def celery(server: Gateway, phones: list[str]):
    """Its default worker, a process for each core, on a Redis that stores nothing."""
    url = server.settings("kannel")["url"]
    with tempfile.TemporaryDirectory() as folder, Redis(folder) as redis:
        app.conf.broker_url = redis.url
        command = [sys.executable, "-m", "celery", "-q", "-A", __name__, "-b", redis.url, "worker"]
        worker = subprocess.Popen(command, process_group=0, stderr=subprocess.DEVNULL)
        try:
            wait_for(app.control.ping, 120)
            yield lambda: [send_text.delay(url, phone) for phone in phones]
        finally:
            os.killpg(worker.pid, signal.SIGKILL)
            worker.wait()


@app.task
def send_text(url: str, phone: str) -> None:
    _session().get(url, params=ACCOUNT | {"to": phone, "text": TEXT}, timeout=10).raise_for_status()


@cache
def _session() -> requests.Session:
    session = requests.Session()
    session.trust_env = False
    return session
