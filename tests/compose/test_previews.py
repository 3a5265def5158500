from types import SimpleNamespace

from django.template.loader import render_to_string

from tocsin import cap
from tocsin.delivery.summary import Text


def render(name, **summary):
    return render_to_string(f"console/compose/{name}.html", {"summary": SimpleNamespace(**summary)})


def test_hundreds_of_wordings_are_counted_and_every_language_is_still_shown():
    texts = [Text("sms", "sms", "en", "", f"Place {n}", 2, 9, 1) for n in range(300)]
    html = render("_texts", texts=[*texts, Text("sms", "sms", "ta", "", "Last", 1, 4, 1)])
    assert html.count('class="bubble"') == 11
    assert "not shown: 290. Addresses that get them: 580" in html and "Last" in html


def test_errors_come_first_and_each_is_said_once_without_xml():
    advice = cap.Finding(cap.Level.ADVICE, "expires-missing", "/alert/info[1]", "Add <expires>.")
    errors = [cap.Finding(cap.Level.ERROR, "other", f"/alert/info[{n}]", "Wrong.") for n in (1, 2)]
    html = render("_findings", findings=[advice, *errors])
    assert html.count("Wrong.") == 1
    assert html.index("Wrong.") < html.index("No end is set")
