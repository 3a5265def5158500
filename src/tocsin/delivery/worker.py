"""The worker's two processes. Apart, planning a million messages never slows the sending of them."""

import asyncio
import logging
import os
import signal
import sys
import threading
import time

from tocsin import boot, broker
from tocsin.database.outages import patiently

JOBS = ("plan", "send")

_POLL_SECONDS = 0.05
_SWEEP_SECONDS = 0.5
_CHORES_SECONDS = 1.0
_GRACE_SECONDS = 20


def sweep() -> None:
    """Expires and releases alerts whose time has come, and closes what must not be sent."""
    from tocsin.alerts import clock
    from tocsin.delivery import batches, planning

    clock.tick()
    planning.open_silent_tests()
    batches.close_stopped()


def _do_chores(stop: threading.Event) -> None:
    """Each has a thread while it runs, so that one which waits on the network delays no other."""
    from django.db import connection

    from tocsin.delivery import leases, schedule

    def run(chore: schedule.Chore, owner: str) -> None:
        try:
            schedule.run(chore, owner)
        finally:
            connection.close()

    def rounds() -> None:
        owner = leases.new_owner()  # Afresh after an outage, so that a claim whose answer was lost can lapse.
        while not stop.wait(_CHORES_SECONDS):
            schedule.keep(owner)
            for chore in schedule.claim(owner):
                threading.Thread(target=run, args=[chore, owner], daemon=True).start()

    try:
        patiently(rounds)
    except Exception:
        logging.getLogger("tocsin.delivery.worker").exception("The chores stopped.")
        stop.set()  # The supervisor starts a new process.


def _plan(stop: threading.Event) -> None:
    from tocsin.delivery import leases, planning

    called, next_sweep = threading.Event(), 0.0

    def step() -> bool:
        nonlocal next_sweep
        called.clear()
        if time.monotonic() >= next_sweep:
            sweep()
            next_sweep = time.monotonic() + _SWEEP_SECONDS
        return planning.plan_next(leases.new_owner())

    broker.listen("plan", called.set)
    threading.Thread(target=_do_chores, args=[stop], daemon=True).start()
    while not stop.is_set():
        if not patiently(step):
            called.wait(broker.SWEEP_SECONDS if broker.url() else _POLL_SECONDS)


def _send(stop: threading.Event) -> None:
    from tocsin.delivery import sending

    async def until_stopped() -> None:
        stopping, loop = asyncio.Event(), asyncio.get_running_loop()
        threading.Thread(
            target=lambda: stop.wait() and loop.call_soon_threadsafe(stopping.set), daemon=True
        ).start()
        await sending.send(stopping)

    # The ledger's thread waits this long for the interpreter after each query.
    sys.setswitchinterval(0.002)
    if sys.platform == "win32":
        asyncio.run(until_stopped())
    else:
        import uvloop

        uvloop.run(until_stopped())


def _stop_with_supervisor(stop: threading.Event) -> None:
    """The supervisor holds our standard input open, so its end comes even when the supervisor is killed."""
    os.read(0, 1)
    stop.set()
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


def main(job: str) -> None:
    stop = threading.Event()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us through the supervisor.
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=stop.set).start())
    threading.Thread(target=_stop_with_supervisor, args=[stop], daemon=True).start()
    boot.start_django()
    try:
        (_plan if job == "plan" else _send)(stop)
    except Exception:
        logging.getLogger("tocsin.delivery.worker").exception("The %s process failed.", job)
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1])
