"""Commands that keep running: `serve`, `worker` and `demo`."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Annotated

import typer

from tocsin import boot
from tocsin.cli.common import remark

app = typer.Typer()

Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")]


@app.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Port = 8000,
    worker: Annotated[bool, typer.Option(help="Also plan and send. Without it, run `tocsin worker`.")] = True,
) -> None:
    """Run the web server and the worker."""
    boot.open_hub()
    from tocsin.delivery.supervisor import supervised_worker
    from tocsin.web import server

    listener = server.listen(host, port)
    remark(f"Serving on http://{host}:{listener.getsockname()[1]}. Stop with Ctrl-C.")
    with _until_interrupted(), supervised_worker() if worker else nullcontext():
        server.serve(listener)


@app.command()
def worker() -> None:
    """Plan and send, beside `tocsin serve --no-worker`."""
    boot.open_hub()
    from tocsin.delivery.supervisor import supervised_worker

    remark("Working. Stop with Ctrl-C.")
    with _until_interrupted(), supervised_worker():
        threading.Event().wait()


@app.command()
def demo(
    profile: Annotated[str, typer.Option(help="A profile's name or folder.")] = "cap",
    port: Port = 8000,
) -> None:
    """Run a throw-away hub that warns sample people of a tsunami. Nothing leaves the machine."""
    from tocsin import profiles
    from tocsin.demo import run

    with _until_interrupted():
        run(profiles.locate(profile), port)


@contextmanager
def _until_interrupted() -> Iterator[None]:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield
