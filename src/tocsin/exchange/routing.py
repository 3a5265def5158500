"""What the exchange adds to an alert's letters, and takes from them."""

from collections.abc import Generator, Iterable

from tocsin.alerts import peers, scope
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.channels.base import Medium
from tocsin.formats.language_tags import closeness
from tocsin.tailoring.letters import Letter
from tocsin.tailoring.routes import Routes, route_of
from tocsin.tailoring.tailor import History, Tailor
from tocsin.tailoring.wording import Wording


def letters(
    tailor: Tailor, case: Case, alert: Alert, history: History
) -> Generator[Iterable[Letter], None, bool]:
    """The tailor's pages, with peers before and officers after. Returns whether it addressed any agency."""
    to_peers = [] if alert.is_public else _to_peers(case, alert, history)
    yield to_peers
    origins = {peer.channel.pk for peer in peers.every() if peer.posts_as(case.agency)}
    for page in tailor.letters():
        yield [letter for letter in page if letter[0].channel not in origins] if origins else page
    # Last, since the ledger keeps an address's first letter, and the tailor knows what each was told before.
    to_officers = _to_officers(tailor, case)
    yield to_officers
    return bool(to_peers or to_officers)


def _to_peers(case: Case, alert: Alert, history: History) -> list[Letter]:
    """Those it is addressed to, and those that were sent a private alert which it corrects."""
    everyone = [peer for peer in peers.every() if peer.channel.enabled and not peer.posts_as(case.agency)]
    told = history.of([peer.channel.name for peer in everyone]) if history.lineage else {}
    addressed = case.readership.peers if case.readership else {}
    wording = Wording(
        language=case.hub.language, text=alert.msg_type, priority=alert.priority, expires_at=alert.expires_at
    )

    def follows(peer: peers.Peer) -> bool:
        was_addressed = any(peer in scope.abroad(earlier.message) for earlier in history.lineage)
        return was_addressed and (peer.channel.name, Medium.CAP) in told

    return [
        (route_of(peer.channel), peer.channel.name, None, wording, False)
        for peer in everyone
        if (peer.is_open_to(case.agency) and peer in addressed) or follows(peer)
    ]


def _to_officers(tailor: Tailor, case: Case) -> list[Letter]:
    if case.readership is None or not case.readership.officers:
        return []
    samples = sorted(tailor.overviews(), key=lambda sample: -closeness(case.hub.language, sample[1].language))
    best = {route.medium: (route, wording) for route, wording in reversed(samples)}
    routes = Routes(case.agency)
    return [
        (route := routes.best(medium, address), address, None, best[medium][1], bool(route.declined))
        for medium, address in sorted(case.readership.officers)
        if medium in best
    ]
