"""A hub with a hundred ended alerts, made by the real engine, and one with that history copied many times."""

import shutil
from datetime import timedelta
from itertools import cycle, islice
from pathlib import Path
from random import Random

import time_machine
from django.apps import apps
from django.db import connection, models
from django.db.models import F
from django.utils import timezone

from tests.support import files
from tests.support.alerts import alert, area, info
from tocsin.alerts import clock, intake
from tocsin.alerts.models import Alert, Incident
from tocsin.delivery import leases, planning
from tocsin.delivery.models import Batch, Delivery, Status
from tocsin.demo import story
from tocsin.desk import dossiers
from tocsin.directory.models import Agency, User
from tocsin.directory.recipient_import import import_recipients
from tocsin.reports import enrolment, outcomes, summaries
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Summary

ALERTS = 100
YEARS = 5
_PEOPLE_AN_ALERT = 100
_ALERTS_AN_INCIDENT = 5
_IN_FORCE = 5
_COPIED = """alerts.Alert alerts.Notice alerts.Content alerts.Incident alerts.Alert_incidents desk.Dossier
    desk.Note audit.Entry delivery.Plan delivery.Variant delivery.Delivery reports.Summary reports.Reach
    reports.Carriage reports.Outcome reports.Outcome_areas"""


def use(database: Path) -> None:
    connection.close()
    connection.settings_dict["NAME"] = database


def make(small: Path, large: Path, times: int) -> None:
    """From the empty hub that is open. Both get the same few alerts in force."""
    with time_machine.travel(timezone.now() - timedelta(days=10)):
        story.populate("cap", "http://127.0.0.1:8000", small.with_name("inbox.jsonl"))
        Agency.objects.update(release="direct")
        _enrol()
        _issue(ALERTS)
        Incident.objects.update(closed_at=timezone.now())
    clock.tick()
    summaries.keep_up()
    _record_outcomes()
    enrolment.recount()
    seed = connection.settings_dict["NAME"]
    connection.close()
    for database in (small, large):
        shutil.copy(seed, database)
        use(database)
        if database == large:
            _multiply(times)
        _issue(_IN_FORCE)
        summaries.keep_up()


def _towns():
    atlas = Atlas()
    return [
        outline.representative_point() for outline in atlas.gazetteer.outlines(atlas.listed(None)).values()
    ]


def _enrol() -> None:
    homes = ({"lat": town.y, "lon": town.x} for town in _towns() for _ in range(_PEOPLE_AN_ALERT))
    people = ({"id": n, "sms": f"+9477{1_000_000 + n}", **home} for n, home in enumerate(homes))
    import_recipients(files.recipients(people), actor="bench")


def _issue(count: int) -> None:
    """They are planned for real. Sending is left out, and the ledger is told what a gateway might say."""
    author, towns = User.objects.get(username="author"), sorted(_towns(), key=lambda town: town.y)
    for n, town in enumerate(islice(cycle(towns), count)):
        event = ("Flood", "Flood", "Landslide", "Cyclone")[n // _ALERTS_AN_INCIDENT % 4]
        if n % _ALERTS_AN_INCIDENT == 0:
            incident = dossiers.open_by_hand(author, f"{event} {n}", event=event, lat=town.y, lon=town.x)
        ground = area(circle=f"{town.y},{town.x} 15")
        xml = alert(info(ground, event=event, headline=f"{event} warning {n}"))
        intake.submit(xml, author.agency, actor="bench")
        Alert.objects.latest("received_at").incidents.add(incident)
    while planning.plan_next(leases.new_owner()):
        pass
    queued = Delivery.objects.filter(plan__in=Batch.objects.values("plan"))
    queued.update(status=Status.SENT + F("pk") % 3, handed_over=True, changed_at=timezone.now())
    Batch.objects.all().delete()


def _record_outcomes() -> None:
    author, random = User.objects.get(username="author"), Random(1)
    Summary.objects.update(
        approve_seconds=60 + F("pk"), send_seconds=F("pk"), acknowledge_seconds=9 * F("pk")
    )
    for summary in Summary.objects.order_by("pk")[: ALERTS * 9 // 10]:
        areas = list(summary.reaches.values_list("area", flat=True))[-2:]
        outcomes.record(author, summary, verdict="occurred", areas=areas, magnitude=random.uniform(1, 3))


def _multiply(times: int) -> None:
    """One INSERT for each table. Later copies have higher ids and later times, as in a hub that has aged."""
    copied = [apps.get_model(label) for label in _COPIED.split()]
    spans = {
        model: model.objects.aggregate(last=models.Max("pk"))["last"] or 0
        for model in copied
        if isinstance(model._meta.pk, models.IntegerField)
    }
    copies = [
        (n, f"{n * 2654435761 % 2**32:08x}", f"{(n - times) * YEARS * 365 / times:f} days")
        for n in range(1, times)
    ]
    # Durability is off only for the copying: a new connection sets it again.
    with connection.constraint_checks_disabled(), connection.cursor() as cursor:
        for setting in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -500000"):
            cursor.execute(f"PRAGMA {setting}")
        cursor.execute("CREATE TEMP TABLE copies (n, mark, shift)")
        cursor.executemany("INSERT INTO copies VALUES (%s, %s, %s)", copies)
        for model in copied:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            values = ", ".join(_copy_of(field, copied, spans) for field in fields)
            cursor.execute(f"INSERT INTO {table} ({columns}) SELECT {values} FROM copies CROSS JOIN {table}")
    connection.close()


def _copy_of(field, copied, spans) -> str:
    column = f'"{field.column}"'
    while field.is_relation and field.related_model in copied:
        field = field.target_field
    if field.primary_key and field.model in spans:
        return f"{column} + n * {spans[field.model]}"
    if field.unique or (field.model._meta.label, field.name) == ("audit.Entry", "subject"):
        return f"mark || substr({column}, 9)"
    if isinstance(field, models.DateTimeField):
        return f"datetime({column}, shift)"
    return f"date({column}, shift)" if field.name == "day" else column
