"""What a user does, through Django's client."""

import base64
import re

from django.test import Client
from django.utils import timezone
from django_otp.oath import TOTP

from tests.support.world import PASSWORD
from tocsin.audit.models import Entry
from tocsin.web.console.accounts import factors

LOGIN, CODE, ACCOUNT = "/console/login/", "/console/login/code/", "/console/account/"
NEW_PASSWORD = "a lantern by the harbour"


def as_user(user):
    client = Client()
    client.force_login(user)
    return client


def give_password(client, username, password=PASSWORD, at=LOGIN):
    return client.post(at, {"username": username, "password": password})


def sign_in(world, user, client=None, password=PASSWORD, at=LOGIN):
    client = client or Client()
    give_password(client, user.username, password, at)
    client.arrival = client.post(CODE, {"code": sent_code(world, user)})
    return client


def is_in(client, **headers):
    return client.get(ACCOUNT, headers=headers).status_code == 200


def sent_code(world, user):
    world.work()
    return re.search(r"\b\d{6}\b", user.inbox.texts[-1])[0]


def give_app(user):
    key = factors.new_app_key()
    factors.set_app(user, key, 0)
    return key


def app_code(key):
    totp = TOTP(base64.b32decode(key.replace(" ", "")))
    totp.time = timezone.now().timestamp()
    return f"{totp.token():06}"


def shown(response, element):
    return re.search(rf'id="{element}"[^>]*>([^<]*)<', response.text)[1]


def logged(user):
    return list(Entry.objects.filter(subject=user.actor).order_by("number").values_list("action", flat=True))


def database_text():
    from django.db import connection

    with connection.cursor() as cursor:
        tables = connection.introspection.table_names()
        return str([cursor.execute(f'SELECT * FROM "{table}"').fetchall() for table in tables])
