import pytest
from lxml import html

from tocsin import cap
from tocsin.demo import past_drills, story
from tocsin.directory.models import User
from tocsin.drills.models import Drill, Score


@pytest.mark.parametrize("profile", ["lk", "us"])
def test_the_demo_fills_every_trend_and_says_that_it_is_synthetic(profile, db, client, tmp_path):
    stage = story.populate(profile, "http://hub.test", tmp_path / "inbox.jsonl")
    past_drills.fill(cap.read(stage.alert_file.read_bytes()).alert)
    client.force_login(User.objects.get(username="author"))
    for by in Score.Of.values:
        main = html.fromstring(client.get("/console/drills/trends/", {"by": by}).content).find(".//main")
        assert (by, "synthetic history" in main.text_content()) == (by, True)
        assert len(main.xpath(".//figure//circle[title]")) >= 36
    assert "never happened" in client.get(Drill.objects.get(stage="scored").console_path).text
