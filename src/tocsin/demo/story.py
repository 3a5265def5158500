"""Filling the demo hub, sending its warning, and telling what happened."""

import json
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path
from string import Template
from typing import NamedTuple

from tocsin import cap, home
from tocsin.alerts import intake
from tocsin.alerts.models import Alert, State
from tocsin.channels import inbox
from tocsin.delivery import progress
from tocsin.demo import last_mile, past_alerts, past_drills, plan, scenario, staff
from tocsin.demo.plan import Plan
from tocsin.demo.villagers import NO_PROXY
from tocsin.directory import agencies, hub, setup, tokens, towers
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import Hub, Recipient, User
from tocsin.directory.recipient_import import import_recipients
from tocsin.profiles import files

_ACTOR = "demo"


class Stage(NamedTuple):
    plan: Plan
    inbox_file: Path
    alert_file: Path
    logins: list[tuple[User, str]]


def populate(profile: str, url: str, inbox_file: Path) -> Stage:
    """Everything that a faulty demo can fail at happens here, before the hub is served."""
    demo = plan.of(hub.initialise(profile, actor=_ACTOR).profile)
    settings = Template(files.content(demo.folder / "setup.toml").decode(errors="replace"))
    filled = settings.safe_substitute(url=json.dumps(url), inbox=json.dumps(str(inbox_file)))
    setup.apply(filled.encode(), actor=_ACTOR, folder=demo.folder)
    for areas in demo.areas:
        options = areas.model_dump(exclude={"file"})
        import_areas(files.content(demo.folder / areas.file), **options, actor=_ACTOR)
    if demo.towers:
        towers.import_towers(files.content(demo.folder / demo.towers), actor=_ACTOR)
    import_recipients(files.content(demo.folder / "people.csv"), actor=_ACTOR)
    alert_file = inbox_file.with_name("alert.xml")
    alert_file.write_bytes(cap.write(scenario.alert(demo, intake.now_in_hub_zone())))
    return Stage(demo, inbox_file, alert_file, staff.hire(demo))


def play(stage: Stage) -> None:
    """Posts the warning to the hub's own API, as an agency's system would."""
    site, file, logins = Hub.get(), stage.alert_file, stage.logins
    token = tokens.create(agencies.find(stage.plan.posted_by), label="demo", actor=_ACTOR)
    try:
        _post(f"{site.url}/api/v1/alerts", file.read_bytes(), token)
        _tell_who_got_it(stage)
    except urllib.error.HTTPError as refusal:
        print(f"The hub refused the demo's alert: {refusal.read().decode()}")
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
    if stage.plan.villages:
        last_mile.play(stage.plan.villages, [user for user, _ in logins], stage.inbox_file)
    past_drills.fill(cap.read(file.read_bytes()).alert)
    past_alerts.fill()


def _post(url: str, xml: bytes, token: str) -> None:
    with NO_PROXY.open(urllib.request.Request(url, xml, {"Authorization": f"Bearer {token}"})) as reply:
        alert = Alert.objects.get(pk=json.load(reply)["id"])
    while alert.state == State.RELEASED and not progress.report(alert)["done"]:
        time.sleep(0.1)


def _tell_who_got_it(stage: Stage) -> None:
    messages = {message["address"]: message for message in inbox.read(stage.inbox_file, 100)}
    print(stage.plan.story)
    print("The people are samples, the outlines are approximate, and nothing left this machine.\n")
    for name, address in Recipient.objects.order_by("pk").values_list("name", "addresses__value"):
        message = messages.get(address)
        outcome = (
            f"{message['medium']:<6}{message['language']}  {message['subject']}" if message else "not warned"
        )
        print(f"  {name:<42}{outcome}")
