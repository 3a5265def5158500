"""The kinds of rule, fields and inheritance, each from the text of a profile."""

import re
from dataclasses import replace

import pytest

from tests.support.alerts import alert, area, info
from tocsin import cap, profiles
from tocsin.errors import Problem

RULE = '[[rules]]\ncode = "ours"\nlevel = "error"\nmessage = "Found {value}."\n'


def one(*areas, **changes):
    return cap.read(alert(info(*areas, **changes))).alert


def two(first, second):
    return cap.read(alert(info(**first), info(**{"language": "es"} | second))).alert


def found(profile, message):
    return [f for f in profiles.check(profile, message) if f.level is not cap.Level.ADVICE]


@pytest.mark.parametrize(
    ("settings", "sound", "broken", "path", "value"),
    [
        (
            'kind = "allowed"; element = "parameter:colour"; values = ["Red"]',
            one(parameters=[("Colour", "RED"), ("other", "Blue")]),
            one(parameters=[("colour", "Blue")]),
            "info[1]/parameter",
            '"Blue"',
        ),
        (
            'kind = "barred"; element = "polygon"',
            one(area()),
            one(area(polygon="1,1 1,2 2,2 1,1")),
            "info[1]/area",
            '"1.0,1.0 1.0,2.0 2.0,2.0 1.0,1.0"',
        ),
        (
            'kind = "required"; element = "code"; values = ["v1"]',
            replace(one(), codes=("other", "v1")),
            replace(one(), codes=("other",)),
            "code",
            "",
        ),
        (
            'kind = "pattern"; element = "geocode:TEST"; pattern = "[0-9]{3}"',
            one(area(codes=["123"])),
            one(area(codes=["123", "1234"])),
            "info[1]/area",
            '"1234"',
        ),
        (
            'kind = "longest"; element = "headline"; characters = 5',
            one(headline="Flood"),
            one(headline="Floods"),
            "info[1]/headline",
            "6",
        ),
        ('kind = "most"; element = "area"; count = 1', one(area()), one(area(), area()), "info[1]/area", "2"),
        (
            'kind = "same"; elements = ["category"]',
            two({}, {}),
            two({}, {"category": "Met"}),
            "info[2]/category",
            "category",
        ),
        (
            'kind = "languages"; languages = ["en", "es"]',
            two({}, {"language": "es-US"}),
            two({}, {"language": "fr"}),
            "info",
            "es",
        ),
        (
            'kind = "required"; element = "onset"; when = { language = ["es"], status = ["Actual"] }',
            replace(two({}, {}), status=cap.Status.TEST),
            two({}, {}),
            "info[2]/onset",
            "",
        ),
        (
            'kind = "required"; element = "note"; when.instruction = []; unless.hazard = ["flood"]',
            one(instruction=None, event="Inundación"),
            one(instruction=None),
            "note",
            "",
        ),
    ],
)
def test_each_kind_passes_what_is_sound_and_points_at_what_is_not(own, settings, sound, broken, path, value):
    profile = own(RULE + settings.replace("; ", "\n"))
    assert found(profile, sound) == []
    assert found(profile, broken) == [cap.Finding("error", "ours", f"/alert/{path}", f"Found {value}.")]


@pytest.mark.parametrize(
    ("field", "sound", "broken", "code"),
    [
        ('kind = "number"; maximum = 9; unit = "m"', "9 m", "10", "field-value"),
        ('kind = "text"; longest = 3', "abc", "abcd", "field-value"),
        ('kind = "choice"; choices = [{ value = "Red" }]', "red", "Blue", "field-value"),
        ('kind = "text"; required = true', "a", " ", "field-missing"),
    ],
)
def test_a_field_checks_its_value(own, field, sound, broken, code):
    profile = own('[[fields]]\nname = "x"\nlabel = "X"\n' + field.replace("; ", "\n"))
    assert found(profile, one(parameters=[("x", sound)])) == []
    assert [finding.code for finding in found(profile, one(parameters=[("x", broken)]))] == [code]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (
            RULE + 'kind = "alowed"',
            'rules[1]: kind: There is no kind of rule "alowed". Did you mean "allowed"?',
        ),
        (RULE + 'kind = "required"; element = "headlin"', 'Did you mean "headline"?'),
        (RULE + 'kind = "required"; elemnt = "note"', 'Did you mean "element"?'),
        (RULE + 'kind = "longest"; element = "note"', "rules[1]: characters: This key is missing."),
        (RULE + 'kind = "pattern"; element = "note"; pattern = "("', "rules[1]: pattern: "),
        (RULE.replace("error", "advice") + 'kind = "languages"; refuses = true', "refuses: Only a rule"),
        ('fields = [{ name = "x", label = "X", kind = "choice" }]', "fields[1]: The kind"),
        ('fields = [{ name = "x", label = "X", kind = "text", types = ["flod"] }]', 'Did you mean "flood"?'),
        ('level = "colour"', 'level: There is no choice field "colour".'),
        ('drafts.identifier = "{sent:%Y}"', "or two alerts would share one"),
        ('drafts.identifier = "{serail}"', "cannot be filled"),
        ('default_hazards = ["flod"]', 'Did you mean "flood"?'),
        ('extends = "nowhere"', 'extends: There is no profile "nowhere".'),
        ('extends = "."', "leads back to this profile"),
        ('extends = "lk"; without = ["lk-audo"]', 'Did you mean "lk-audio"?'),
    ],
)
def test_a_faulty_profile_is_named_with_its_key(own, settings, said):
    with pytest.raises(Problem, match=rf"profile\.toml.*{re.escape(said)}"):
        own(settings.replace("; ", "\n")).verify()


@pytest.mark.parametrize(
    ("file", "text", "said"),
    [
        ("places.csv", "scheme,code,name\nA,,Town", "places.csv, line 2: code: It cannot be empty."),
        ("script/en.toml", 'header = "{evnt}"', 'en.toml: header: There is no blank "evnt".'),
    ],
)
def test_faulty_places_and_scripts_are_named(own, tmp_path, file, text, said):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text(text)
    with pytest.raises(Problem, match=re.escape(said)):
        own().verify()


def test_a_profile_changes_and_drops_what_it_extends_and_inherits_the_rest(own):
    rule = RULE.replace("ours", "lk-scope") + 'kind = "barred"\nelement = "scope"\nvalues = ["Private"]'
    profile = own(f'extends = "lk"\nwithout = ["lk-all-clear", "Tornado"]\ndrafts.incident = false\n{rule}')
    assert [profile.permits("scope", scope) for scope in cap.Scope] == [True, True, False]
    assert (profile.permits("responseType", "AllClear"), profile.permits("status", "System")) == (True, False)
    assert (len(profile.hazards), profile.places) == (24, profiles.load("lk").places)
    assert (profile.drafts.incident, profile.drafts.sender) == (False, "{user}@{domain}")


def test_a_profile_keeps_only_the_default_hazards_that_it_lists(own):
    assert list(own('default_hazards = ["flood"]').hazards) == ["flood"]


def test_a_check_that_breaks_is_a_warning_and_the_others_still_run(own, monkeypatch):
    profile = own(RULE + 'kind = "required"\nelement = "note"')
    monkeypatch.setattr("tocsin.profiles.hazards.check", lambda *_: 1 / 0)
    assert [(f.level, f.code) for f in found(profile, one())] == [
        ("error", "ours"),
        ("warning", "profile-fault"),
    ]
