"""Commands that keep running: `serve`, `worker` and `demo`."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Annotated
from urllib.parse import urlsplit

import typer

from tocsin import home
from tocsin.cli.common import opened_hub
from tocsin.errors import Problem
from tocsin.operations import logs

app = typer.Typer()

Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")]


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Port = 8000,
    worker: Annotated[bool, typer.Option(help="Also plan and send. Without it, run `tocsin worker`.")] = True,
) -> None:
    """Run the web server and the worker."""
    _open_hub()
    from tocsin.delivery.supervisor import supervised_worker
    from tocsin.web import server

    listener = server.listen(host, port)
    logs.announce(f"Serving on http://{host}:{listener.getsockname()[1]}. Stop with Ctrl-C.")
    _check_own_address(listener.getsockname()[1])
    with _until_interrupted(), supervised_worker() if worker else nullcontext():
        server.serve(listener)


@app.command()
def worker() -> None:
    """Plan and send, beside `tocsin serve --no-worker`."""
    _open_hub()
    from tocsin.delivery.supervisor import supervised_worker

    logs.announce("Working. Stop with Ctrl-C.")
    with _until_interrupted(), supervised_worker():
        threading.Event().wait()


@app.command()
def demo(
    profile: Annotated[str, typer.Option(help="A profile's name or folder.")] = "cap",
    port: Port = 8000,
) -> None:
    """Run a throw-away hub that sends a sample warning. Nothing leaves the machine."""
    from tocsin import profiles
    from tocsin.demo import run

    profiles.load(profile).verify()
    with _until_interrupted():
        run(profiles.locate(profile), port)


def _open_hub() -> None:
    """A faulty profile is named, but stops the hub only if there is no sound copy to go on with."""
    logs.check()
    with opened_hub():
        from tocsin.directory.models import Hub
        from tocsin.profiles import keeping

        name = Hub.get().profile_name
    keeping.in_service(name, home.folder())
    try:
        keeping.keep(name, home.folder())
    except Problem as problem:
        logs.announce(
            f"{problem}\nThe hub runs without the faulty part of its profile. Mend it, and restart."
        )


def _check_own_address(port: int) -> None:
    from tocsin.directory.models import Hub

    url = Hub.get().url
    if urlsplit(url).hostname in ("127.0.0.1", "localhost") and urlsplit(url).port != port:
        logs.announce(
            f"Links and receipts point to {url}. Unless a proxy is there, set the hub's url to this port."
        )


@contextmanager
def _until_interrupted() -> Iterator[None]:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield
