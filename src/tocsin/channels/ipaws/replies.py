"""What IPAWS-OPEN says of an alert, channel by channel. HTTP 200 says only that it has read the request."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from tocsin import cap
from tocsin.cap import document
from tocsin.cap.report import Element, Report
from tocsin.channels.base import TryAgain
from tocsin.channels.http import may_have_acted

# Those that reach the public, by IPAWS's name and by ours.
_OUTLETS = {"CMAS": "WEA", "EAS": "EAS", "NWEM": "NWEM", "PUBLIC": "PUBLIC"}
_NAMES = _OUTLETS | {"CAPEXCH": "CAPEXCH"}
_ACKNOWLEDGED = frozenset({"500", "600", "800"})
_MEANINGS = {
    "208": "bad signature",
    "221": "bad signature",
    "303": "not sent within the last 5 minutes",
    "615": "event code not permitted",
}
_ABOUT_THE_LOGIN = re.compile(r"client|certificat|signature|security|authenticat|\bcog", re.IGNORECASE)


class Item(NamedTuple):
    channel: str
    code: str
    is_error: bool
    is_acknowledged: bool

    def __str__(self) -> str:
        meaning = f" ({_MEANINGS[self.code]})" if self.code in _MEANINGS else ""
        return f"{self.channel} {self.code}{meaning}"


@dataclass(frozen=True)
class Reply:
    items: list[Item]

    @property
    def errors(self) -> list[Item]:
        return [item for item in self.items if item.is_error]

    @property
    def carried(self) -> list[str]:
        """The outlets that took the alert."""
        failed = {item.channel for item in self.errors}
        taken = {item.channel for item in self.items if item.is_acknowledged} - failed
        return [outlet for outlet in _OUTLETS.values() if outlet in taken]

    def shortfall(self, wanted: Iterable[str]) -> str:
        """Empty when all is well. An outlet may pass an alert over without calling that an error."""
        answered = {*self.carried, *(item.channel for item in self.errors)}
        passed_over = [outlet for outlet in wanted if outlet in _OUTLETS.values() and outlet not in answered]
        sentences = [f"Refused: {', '.join(map(str, self.errors))}."] if self.errors else []
        sentences += [f"Not passed on to {', '.join(passed_over)}."] if passed_over else []
        return " ".join(sentences)


def of_post(status: int, body: bytes) -> Reply:
    """Raises TryAgain unless the answer is a verdict on the alert."""
    items = []
    for run in _runs(_answer(status, body)):
        code = run.get("STATUSITEMID", "")
        is_acknowledged = code in _ACKNOWLEDGED or run.get("STATUS", "").lower() == "ack"
        # Only names and codes are kept: a gateway's words are never shown.
        name = _NAMES.get(run["CHANNELNAME"].upper(), "IPAWS")
        shown = code if re.fullmatch("[0-9]{1,5}", code) else "?"
        items.append(Item(name, shown, run.get("ERROR", "").upper() == "Y", is_acknowledged))
    if not any(item.is_error or item.is_acknowledged for item in items):
        raise TryAgain("IPAWS-OPEN answered with no verdict from any channel.", maybe_sent=True)
    return Reply(items)


def check_ack(status: int, body: bytes) -> None:
    names = _answer(status, body).iterfind(".//{*}parameterName")
    if not any((name.text or "").strip().upper() == "ACK" for name in names):
        raise TryAgain("IPAWS-OPEN answered, but did not acknowledge the login.")


def _answer(status: int, body: bytes) -> Element:
    try:
        root = document.parse_any(body, Report())
    except cap.CapError:
        root = None
    if root is not None and (fault := root.find("{*}Body/{*}Fault")) is not None:
        if _ABOUT_THE_LOGIN.search(f"{fault.findtext('{*}faultcode')} {fault.findtext('{*}faultstring')}"):
            raise TryAgain("IPAWS-OPEN did not accept the request. Check the certificate and the COG id.")
        raise TryAgain("IPAWS-OPEN answered with a fault of its own.", maybe_sent=True)
    if not 200 <= status < 300:
        raise TryAgain(f"IPAWS-OPEN answered {status}.", maybe_sent=may_have_acted(status))
    if root is None:
        raise TryAgain(f"IPAWS-OPEN answered {status}, but not in SOAP.", maybe_sent=True)
    return root


def _runs(root: Element) -> list[dict[str, str]]:
    """The pairs are one flat list, in which each CHANNELNAME starts a run."""
    runs: list[dict[str, str]] = []
    for pair in root.iterfind("{*}Body/{*}postCAPResponseTypeDef/{*}parameterListItem/{*}subParaListItem"):
        name, value = (pair.findtext(f"{{*}}subParameter{part}", "").strip() for part in ("Name", "Value"))
        if name == "CHANNELNAME":
            runs.append({})
        if runs:
            runs[-1][name] = value
    return runs
