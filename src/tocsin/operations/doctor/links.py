"""The worker, and everything at the other end of a wire."""

import asyncio
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import aiohttp
from django.utils import timezone
from pydantic import BaseModel

from tocsin import broker, home
from tocsin.channels import base
from tocsin.channels.network import why_unreachable
from tocsin.delivery import health, watching
from tocsin.directory import channels
from tocsin.directory.faults import counted
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.operations import pulse
from tocsin.operations.doctor.finding import Finding, verdict
from tocsin.watch import clock, kinds, mailbox, sources, web
from tocsin.watch import health as source_health
from tocsin.watch.models import Source

_URL_SECONDS = 5
_LONG_WAIT = timedelta(minutes=5)


def worker() -> Iterator[Finding]:
    if missing := pulse.missing():
        yield _down(
            "worker", f"No {' or '.join(missing)} is running, so nothing is sent. Run `tocsin serve`."
        )
    else:
        yield Finding("ok", "worker", f"A planner and {counted(pulse.senders(), 'sender')} are running.")


def broker_link() -> Iterator[Finding]:
    if not broker.url():
        return
    from tocsin.broker import celery_app

    try:
        celery_app.publish("plan")
    except Exception as error:  # Its words could hold the broker's password.
        yield Finding(
            "error", "broker", f"It fails with {type(error).__name__}. Workers look for themselves."
        )
    else:
        yield Finding("ok", "broker", "It takes calls.")


def own_url() -> Iterator[Finding]:
    url = Hub.get().url
    if fault := asyncio.run(_url_fault(url)):
        yield _down("url", f"{url} {fault}. Links and receipts go there.")
    elif urlsplit(url).hostname in ("127.0.0.1", "localhost", "::1"):
        yield Finding("warning", "url", f"{url} is this hub, but no other machine can follow a link to it.")
    elif urlsplit(url).scheme != "https":
        yield Finding("warning", "url", f"{url} is this hub, but without TLS passwords travel in the clear.")
    else:
        yield Finding("ok", "url", f"{url} is this hub.")


def channel_links() -> Iterator[Finding]:
    reports = [report for report in health.reports() if report.channel.enabled]
    usable = [channels.usable(report.channel) for report in reports]

    async def side_by_side() -> list[Finding]:
        return await asyncio.gather(*map(_channel, reports, usable))

    yield from asyncio.run(side_by_side())
    for report in reports:
        if report.waiting_since and timezone.now() - report.waiting_since > _LONG_WAIT:
            since = f"Messages have waited since {report.waiting_since:%Y-%m-%d %H:%M} UTC."
            yield Finding("warning", f"channel {report.channel.name}", since)


def source_links() -> Iterator[Finding]:
    standings = [source_health.standing(one) for one in Source.objects.filter(enabled=True).order_by("name")]
    with ThreadPoolExecutor(16) as threads:
        yield from threads.map(_source, standings)


def _down(subject: str, message: str) -> Finding:
    """No fault in a hub that is still being set up."""
    return Finding("error" if pulse.has_ever_run() else "warning", subject, message)


async def _url_fault(url: str) -> str:
    """Its certificate tells this hub from whatever else might answer there."""
    try:
        async with (
            aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(_URL_SECONDS)) as session,
            session.get(f"{url}/certificate.pem", allow_redirects=False) as response,
        ):
            if response.status != 200:
                return f"answers {response.status}"
            is_ours = await response.read() == home.certificate_file().read_bytes()
    except TimeoutError:
        return f"gives no answer in {_URL_SECONDS} s"
    except OSError as error:
        return f"cannot be reached: {why_unreachable(error)}"
    except aiohttp.ClientError:
        return "gives an answer that cannot be read"
    return "" if is_ours else "is not this hub"


async def _channel(report: health.Report, channel: base.Channel[Any] | None) -> Finding:
    subject = f"channel {report.channel.name}"
    if channel is None:
        return Finding("error", subject, health.UNUSABLE)
    if fault := _unset(channel.settings) or report.cause:
        return Finding("error", subject, fault)
    # Many gateways allow an account one connection, and would drop the sender's for ours.
    is_taken = not channel.is_stateless and report.condition is not health.Condition.UNATTENDED
    if channel.can_probe and not is_taken:
        try:
            return verdict(subject, await watching.fault_of(channel), "It answers its probe.")
        finally:
            await channel.close()
    if seen := max(filter(None, (report.worked_at, report.probed_at)), default=None):
        return Finding("ok", subject, f"It last worked at {seen:%Y-%m-%d %H:%M} UTC.")
    why = "The sender has yet to probe it" if channel.can_probe else "Its kind has no probe"
    return Finding("warning", subject, f"{why}, and it has not been used. Send a test from the console.")


def _source(standing: source_health.Standing) -> Finding:
    subject, said = f"source {standing.source}", standing.cause
    try:
        keys = sources.keys_of(standing.source)
        if fault := _unset(keys):
            return Finding("error", subject, fault)
        reading = _reach(keys)
    except (Problem, base.TryAgain) as failure:
        return Finding("error", subject, str(failure))
    return verdict(subject, said if standing.is_bad else "", reading or f"{standing.condition.label}.")


def _reach(keys: kinds.Keys) -> str:
    """Stores nothing, since what a poll finds can page officers or be relayed."""
    if isinstance(keys, kinds.Clock):
        if (apart := abs(clock.seconds_ahead(keys))) > keys.max_drift_seconds:
            raise Problem(f"The hub's clock is {apart:,.1f} s from this time server's.")
        return "The hub's clock agrees with it."
    if isinstance(keys, kinds.Feed):
        web.feed(keys, {})
    elif isinstance(keys, kinds.Mailbox):
        next(mailbox.new_mail(keys, {}), None)
    else:
        return ""
    return "It answers."


def _unset(settings: BaseModel) -> str:
    unset = ", ".join(base.unset_variables(settings))
    return unset and f"It needs {unset}, which is not set here. Run this with the service's environment."
