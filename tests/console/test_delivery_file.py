import csv
import io

from tests.support.alerts import warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin.audit.models import Entry


def test_an_administrator_downloads_who_was_sent_an_alert(world):
    warned, _elsewhere = world.person(**IN_GALLE), world.person(**IN_JAFFNA)
    page = f"/console/alerts/{world.issue(warning('GALLE'))['id']}/"
    world.client.force_login(world.user("ann", "author"))
    assert "Download every message" not in world.client.get(page).text
    world.client.force_login(world.user("admin", "administrator"))
    assert "Download every message" in world.client.get(page).text
    text = world.client.post(f"{page}deliveries.csv").getvalue().decode("utf-8-sig")
    texts = [row for row in csv.DictReader(io.StringIO(text)) if row["medium"] == "sms"]
    assert [(row["recipient"], row["address"], row["status"]) for row in texts] == [
        (warned.code, warned.phone, "sent")
    ]
    assert Entry.objects.filter(action="alert.deliveries_exported", actor="user:admin").count() == 1
