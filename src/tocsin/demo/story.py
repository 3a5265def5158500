"""Filling the demo hub, sending its warning, and telling what happened."""

import json
import sys
import time
import urllib.request
from pathlib import Path
from string import Template

from django.utils import timezone

from tocsin import cap, home
from tocsin.alerts.models import Alert
from tocsin.channels import inbox
from tocsin.delivery import progress
from tocsin.demo import places, scenario, staff
from tocsin.directory import agencies, hub, setup, tokens
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import Hub, Recipient
from tocsin.directory.recipient_import import import_recipients

_FILES = Path(__file__).parent
_ACTOR = "demo"
_NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def populate(profile: str, url: str, inbox_file: Path) -> None:
    hub.initialise(profile, actor=_ACTOR)
    settings = Template((_FILES / "setup.toml").read_text("utf-8"))
    setup.apply(
        settings.substitute(url=json.dumps(url), inbox=json.dumps(str(inbox_file))).encode(), actor=_ACTOR
    )
    import_areas(
        places.as_geojson(),
        scheme="DEMO",
        code="code",
        name="en",
        parent="parent",
        population="population",
        names={"si": "si", "ta": "ta"},
        actor=_ACTOR,
    )
    import_recipients((_FILES / "people.csv").read_bytes(), actor=_ACTOR)


def play(inbox_file: Path) -> None:
    """Posts the warning to the hub's own API, as an agency's system would."""
    site = Hub.get()
    token = tokens.create(agencies.find("sensors"), label="demo", actor=_ACTOR)
    xml = cap.write(scenario.tsunami_warning(timezone.now().astimezone(site.zone)))
    (file := home.folder() / "tsunami.xml").write_bytes(xml)
    request = urllib.request.Request(f"{site.url}/api/v1/alerts", xml, {"Authorization": f"Bearer {token}"})
    with _NO_PROXY.open(request) as reply:
        alert = Alert.objects.get(pk=json.load(reply)["id"])
    while not progress.report(alert)["done"]:
        time.sleep(0.1)
    logins = staff.hire()
    _tell_who_got_it(inbox_file)
    print(f"\nSign in at {site.url}/console/ and write one yourself. Codes arrive on the phones page.\n")
    for user, password in logins:
        print(f"  {user.username:<16}{password}   {', '.join(user.roles)}")
    print("\nThe approver is a second person: sign out between the two, or use a private window.")
    print(
        f"""
  The phones      {site.url}/inbox
  The public site {site.url}/
  The CAP feed    {site.url}/feeds/rss.xml
  The API token   {token}

To try commands on this hub, in another terminal:

  export TOCSIN_HOME={home.folder()}
  {sys.argv[0]} preview {file}

Stop with Ctrl-C; the hub is then deleted.""",
        flush=True,
    )


def _tell_who_got_it(inbox_file: Path) -> None:
    messages = {message["address"]: message for message in inbox.read(inbox_file, 100)}
    print("A made-up tsunami warning for Sri Lanka's east and south coasts went through the hub.")
    print("The people are samples, the outlines are approximate, and nothing left this machine.\n")
    for name, address in Recipient.objects.order_by("pk").values_list("name", "addresses__value"):
        message = messages.get(address)
        outcome = (
            f"{message['medium']:<6}{message['language']}  {message['subject']}" if message else "not warned"
        )
        print(f"  {name:<42}{outcome}")
