from tests.support.alerts import area, cancel, info, update, warning


def page_of(alert):
    return f"/alerts/{alert['id'].replace('-', '')}"


def test_an_alert_s_text_stays_text(world):
    taken = world.issue(warning("GALLE", headline="<script>x()</script>", description="<img src=x>"))
    for path in ("/", page_of(taken)):
        page = world.client.get(path)
        assert "&lt;script&gt;" in page.text
        assert "<script" not in page.text
        assert "<img" not in page.text
        assert page["Content-Security-Policy"].startswith("default-src 'self'")


def test_the_page_of_an_alert_that_has_ended_says_so(world):
    first = world.issue(original := warning("GALLE"))
    second = world.issue(later := update(original, info(area(codes=["GALLE"]))))
    assert f'replaced. <a href="{page_of(second)}">' in world.client.get(page_of(first)).text
    world.issue(cancel(later))
    assert "has been cancelled" in world.client.get(page_of(second)).text
    assert "There are none." in world.client.get("/").text


def test_the_demo_inbox_does_not_exist_on_a_real_hub(world):
    assert world.client.get("/inbox").status_code == 404
