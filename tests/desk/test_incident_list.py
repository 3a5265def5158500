from lxml import html

from tests.support.alerts import alert, area, info, warning
from tocsin.alerts import incident_names
from tocsin.directory import agencies


def test_the_list_counts_only_the_alerts_that_the_reader_may_see(world):
    world.agency("rivers", parent="met")
    world.person(groups="Staff", areas="*")
    met = agencies.find("met")
    storm, secret, _empty = (
        incident_names.begin(met, name, actor="test") for name in ("Storm", "Hush", "Bare")
    )
    storm.alerts.add(world.issue(warning("JAFFNA"))["id"])
    world.advance(days=2)
    hidden = world.issue(alert(info(area(codes=["GALLE"])), scope="Restricted", restriction="Staff"))["id"]
    storm.alerts.add(world.issue(warning("GALLE"))["id"], hidden)
    secret.alerts.add(hidden)

    def in_force_and_all(agency):
        world.client.force_login(world.user(agency, "viewer", agency=agency))
        rows = html.fromstring(world.client.get("/console/incidents/").content).xpath("//tbody/tr")
        return {row[0].text_content(): (row[3].text, row[4].text) for row in rows}

    assert in_force_and_all("met") == {"Storm": ("2", "3"), "Hush": ("1", "1"), "Bare": ("0", "0")}
    assert in_force_and_all("rivers") == {"Storm": ("1", "2")}
