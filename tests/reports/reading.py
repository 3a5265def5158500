"""Reading the reports as a user does."""

import csv
import io
from datetime import timedelta

from django.utils import timezone

from tocsin.channels.base import Receipt
from tocsin.delivery import receipts
from tocsin.delivery.models import Delivery
from tocsin.directory import agencies
from tocsin.reports.models import Summary


def download(world, user, path="", /, *, table="table", **filters):
    """The CSV's rows, by their first cell."""
    world.client.force_login(user)
    reply = world.client.get(f"/console/reports/{path}", filters | {"csv": table})
    assert reply.status_code == 200
    rows = csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig"), newline=""))
    return {next(iter(row.values())): row for row in rows}


def cells(row, *titles):
    return [row[title] for title in titles]


def deliver(*people, delivered=True):
    """Every gateway's receipt for every message to these people."""
    messages = Delivery.objects.filter(recipient__code__in=[person.code for person in people])
    receipts.record((pk, Receipt(delivered=delivered)) for pk in messages.values_list("pk", flat=True))


def count(world, **later):
    world.advance(**later or {"seconds": 30})
    world.do("late-feedback", "summaries")


def past_warning(days, lat, lon, *, agency="met", **facts):
    """A summary from long ago, whose alert need not exist any more."""
    at = timezone.now() - timedelta(days)
    usual = {
        "kind": "warning",
        "is_real": True,
        "is_public": True,
        "hazard": "flood",
        "headline": "Old flood",
    }
    where = {"lat": lat, "lon": lon, "sign_lat": lat, "sign_lon": lon, "across_km": 5}
    return Summary.objects.create(
        agency=agencies.find(agency), released_at=at, day=str(at.date()), **usual | where | facts
    )
