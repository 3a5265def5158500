"""Simulated villages. Their responders read the demo's phones and use the hub's pages, as people would."""

import csv
import io
import re
import urllib.request
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tocsin.channels import inbox
from tocsin.demo.plan import Villages
from tocsin.directory.recipient_import import import_recipients
from tocsin.villages.importing import import_villages

HOW_MANY = 30
NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))

_PLANS = {
    "tsunami": "Ring the bell. Everyone walks to the temple on the hill. Two people fetch those who cannot.",
    "cyclone": "Bring the boats in. Shelter in the school hall.",
}
_MESSAGES_READ = 1000


class Villager(NamedTuple):
    village: str
    phone: str
    phones: Path

    def links(self, kind: str) -> list[str]:
        """Those on their phone, the newest first: `r` for a warning's, and `f` for their own."""
        texts = (
            one["text"] for one in inbox.read(self.phones, _MESSAGES_READ) if one["address"] == self.phone
        )
        return [link for text in texts for link in re.findall(rf"http://127\.0\.0\.1:\d+/{kind}/\S+", text)]


def press(link: str, **form: str) -> None:
    NO_PROXY.open(link, urlencode(form).encode(), timeout=60).close()


def settle(plan: Villages, ground: BaseGeometry, phones: Path) -> list[Villager]:
    """Each has one responder, two plans, and the villages before and after it as neighbours."""
    people, villages, settled = [], [], []
    for n, (lon, lat) in enumerate(_spread(ground), 1):
        name, phone = f"Sample village {n:02}", f"+13125550{100 + n}"
        home = {"id": f"v{n}", "lat": round(lat, 4), "lon": round(lon, 4)}
        reader = {"language": plan.languages[n % len(plan.languages)], "sms": phone, "groups": plan.groups}
        people.append(home | reader | {"name": f"Responder of village {n:02}", "category": plan.category})
        neighbours = "|".join(f"v{other}" for other in (n - 1, n + 1) if 0 < other <= HOW_MANY)
        village = home | {"name": name, "primary": f"v{n}", "neighbours": neighbours, "language": "en"}
        villages += [village | {"hazard": hazard, "plan": text} for hazard, text in _PLANS.items()]
        settled.append(Villager(name, phone, phones))
    import_recipients(_table(people), actor="demo")
    import_villages(_table(villages), actor="demo")
    return settled


def _spread(ground: BaseGeometry) -> list[list[float]]:
    """Points of the coarsest grid that has enough inside, up one column and down the next."""
    west, south, east, north = ground.bounds
    for side in count(8):
        x, y = np.meshgrid(np.linspace(west, east, side), np.linspace(south, north, side), indexing="ij")
        y[1::2] = y[1::2, ::-1]
        inside = np.stack([x, y], axis=-1)[shapely.contains_xy(ground, x, y)]
        if len(inside) >= HOW_MANY:
            break
    return list(inside[:HOW_MANY].tolist())


def _table(rows: Iterable[Mapping[str, object]]) -> bytes:
    rows, text = list(rows), io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
