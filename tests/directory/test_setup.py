import pytest

from tests.directory.samples import add_areas, apply, feature
from tocsin import home
from tocsin.audit.models import Entry
from tocsin.directory import channels, setup
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Agency, Category, Channel, Hub, Template, User
from tocsin.errors import Problem

pytestmark = pytest.mark.django_db

SMS = """
[[channels]]
name = "sms"
kind = "kannel"
url = "http://127.0.0.1:13013/cgi-bin/sendsms"
username = "hub"
password = "open-sesame"
sender = "1919"
"""
WHOLE = f"""
[hub]
name = "Bay Warning Centre"
url = "https://alerts.example.org/"
language = "Tamil"
timezone = "asia/colombo"
country = "lk"

[[agencies]]
code = "port"
name = "Port Office"
parent = "national"
scopes = "public"
channels = ["sms"]
release = "direct"

[[agencies]]
code = "national"
name = "National Centre"
officers = ["077 000 0001", "Duty@Example.org"]

[[categories]]
code = "wardens"
min_severity = "severe"
events = ["*"]
responder = true

[[templates]]
event = "Tsunami"
text = "Leave {{{{ area }}}}"
{SMS}"""


def agency(code="met", keys=""):
    return f'[[agencies]]\ncode = "{code}"\nname = "Office"\n{keys}\n'


def faults_of(text, **options):
    with pytest.raises(BreaksRules) as refusal:
        apply(text, **options)
    return refusal.value.faults


def test_values_are_stored_in_the_form_that_the_hub_compares():
    assert apply(WHOLE) == []
    hub, port = Hub.get(), Agency.objects.get(code="port")
    assert (hub.url, hub.language, hub.timezone) == ("https://alerts.example.org", "ta", "Asia/Colombo")
    assert (port.scopes, port.parent.officers) == (["Public"], ["+94770000001", "duty@example.org"])
    assert Category.objects.values_list("min_severity", "events").get() == ("Severe", [])
    assert Template.objects.get().event == "tsunami"
    assert channels.load(Channel.objects.get()).medium == "sms"


def test_applying_again_changes_and_logs_nothing():
    apply(WHOLE)
    sealed, entries = Channel.objects.get().sealed_settings, Entry.objects.count()
    apply(WHOLE)
    assert entries == 6
    assert (Channel.objects.get().sealed_settings, Entry.objects.count()) == (sealed, entries)


def test_a_key_left_out_takes_its_default_except_under_hub():
    apply(WHOLE)
    apply('[hub]\nname = "Renamed"\n' + agency("PORT"))
    port = Agency.objects.get(code="PORT")
    assert (port.parent, port.release, port.scopes) == (None, "approval", ["*"])
    assert (Hub.get().name, Hub.get().country) == ("Renamed", "LK")
    assert Agency.objects.count() == 2


def test_one_fault_keeps_the_whole_file_out():
    faults_of(WHOLE + agency(keys='release = "never"'))
    assert not any(model.objects.exists() for model in (Hub, Agency, Category, Channel, Template, Entry))


def test_every_fault_is_listed_with_its_place():
    text = '[hub]\nnmae = "x"\n' + agency("a", "release = 1") + agency("b", 'parent = "c"') + "[[categories]]"
    assert faults_of(text) == [
        '[hub]: There is no key "nmae". Did you mean "name"?',
        '[[agencies]] 1 "a", release: "1" is not one of direct, approval.',
        '[[categories]] 1: The key "code" is missing.',
        '[[agencies]] 2 "b", parent: There is no agency "c".',
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[chanels]]", 'Did you mean "channels"'),
        ('country = "LK"', "belongs under [hub]"),
        ("[[hub]]", "single brackets"),
        ('[agencies]\ncode = "met"', "double brackets"),
        ('[hub]\ntimezone = "Colombo"', 'Did you mean "Asia/Colombo"'),
        ('[hub]\ncountry = "Sri Lanka"', 'Did you mean "LK"'),
        ('[hub]\nurl = "alerts.example.org"', "must be like https://"),
        (SMS + "per_secnd = 5", 'Did you mean "per_second"'),
        (SMS + "enabeld = false", 'Did you mean "enabled"'),
        (SMS + "per_second = 0", "per_second: It must be greater than 0."),
        (SMS.replace("kannel", "kanel"), 'Did you mean "kannel"'),
        (SMS + agency(keys='channels = ["smss"]'), 'Did you mean "sms"'),
        (agency("met") + agency("MET"), 'repeats [[agencies]] 1 "met"'),
        (agency("a", 'parent = "b"') + agency("b", 'parent = "a"'), "a > b > a"),
        (agency(keys='officers = ["the duty desk"]'), "officers, item 1"),
        (agency(keys='approvals = [{agency = "mett"}]'), 'approvals, item 1: There is no agency "mett"'),
        (agency(keys='approvals = [{aprovers = "ann"}]'), 'Did you mean "approvers"'),
        (agency(keys='approvals = ["ann"]'), "must be a table"),
        (agency(keys="remind_minutes = 0"), "remind_minutes: It must be greater than or equal to 1."),
        ('[hub]\ntile_url = "https://a;script-src/{z}/{x}/{y}"', "tile_url: It must be like"),
        (agency(keys="require_signature = true"), "needs certificates"),
        (agency(keys='certificates = ["absent.pem"]'), "absent.pem cannot be read"),
        ('[[templates]]\ntext = "{{ haedline }}"', 'Did you mean "headline"'),
        ('[[templates]]\nevent = "Flood"', '"text" is missing'),
    ],
)
def test_a_fault_names_its_cause(text, cause):
    [fault] = faults_of(text)
    assert cause in fault


def test_a_circle_through_a_stored_agency_is_refused():
    apply(agency("a") + agency("b", 'parent = "a"'))
    assert "above itself" in faults_of(agency("a", 'parent = "b"'))[0]


@pytest.mark.parametrize("content", [b"", b"[hub", 'name = "Côte"'.encode("cp1252")])
def test_an_unreadable_file_is_unusable_rather_than_faulty(content):
    with pytest.raises(Problem) as refusal:
        setup.apply(content, actor="tester")
    assert not isinstance(refusal.value, BreaksRules)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_read(encoding):
    setup.apply('[hub]\r\nname = "Côte"\r\n'.encode(encoding), actor="tester")
    assert Hub.get().name == "Côte"


def test_a_secret_is_neither_stored_nor_logged_in_the_clear():
    apply(SMS)
    assert "open-sesame" not in str([*Channel.objects.values(), *Entry.objects.values()])
    assert channels.settings_of(Channel.objects.get())["password"] == "open-sesame"


@pytest.mark.parametrize(
    "text",
    [
        SMS.replace("password", "pasword"),
        SMS.replace('"open-sesame"', '["open-sesame"]'),
        SMS.replace('"open-sesame"', "open-sesame"),
        SMS.replace("http://", "ftp://hub:open-sesame@"),
        '[hub]\nurl = "https://hub:open-sesame@example.org"',
    ],
)
def test_a_secret_never_appears_in_an_error(text):
    with pytest.raises(Problem) as refusal:
        apply(text)
    assert "sesame" not in str(refusal.value)


def test_settings_sealed_with_a_lost_key_are_mended_by_applying_again():
    apply(SMS)
    Channel.objects.update(sealed_settings="sealed elsewhere")
    with pytest.raises(Problem, match="another key"):
        channels.load(Channel.objects.get())
    apply(SMS)
    assert channels.load(Channel.objects.get()).medium == "sms"


def test_a_certificate_is_read_beside_the_file_without_its_private_key(tmp_path):
    certificate = home.certificate_file().read_text()
    (tmp_path / "met.pem").write_text(home.signing_key_file().read_text() + certificate)
    apply(agency(keys='certificates = ["met.pem"]'), folder=tmp_path)
    assert Agency.objects.get().certificates == [certificate]


def test_a_template_is_replaced_or_removed_by_its_keys():
    apply('[[templates]]\nevent = "Flood"\ntext = "one"\n[[templates]]\ntext = "general"')
    apply('[[templates]]\nevent = "FLOOD"\ntext = "two"\n[[templates]]\nremove = true')
    assert Template.objects.get().text == "two"


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (agency(), "has no officers"),
        (agency(keys='officers = "duty@example.org"\nareas = ["LK1"]'), "not imported yet: LK1"),
        (agency(keys='officers = "a@example.org"\napprovals = [{approvers = "Ann"}]'), "not users yet: ann"),
        (SMS + 'prefixes = "+9477"', "carries sms has prefixes"),
        (SMS.replace("open-sesame", "env:TOCSIN_TEST_UNSET"), "TOCSIN_TEST_UNSET"),
        ('[[templates]]\nvocabulary = "expert"\ntext = "x"', "never used"),
        ('[[categories]]\ncode = "c"\nevents = ["flood", "Tsunamy"]', 'match. Did you mean "Tsunami"?'),
    ],
)
def test_what_is_allowed_but_doubtful_gets_a_remark(text, remark):
    [given] = apply(text)
    assert remark in given


def test_a_level_of_approval_is_stored_without_its_absent_keys():
    apply(agency(keys='approvals = [{}, {agency = "met", min_severity = "extreme", approvers = "Ann"}]'))
    assert Agency.objects.get().approvals == [
        {},
        {"agency": "met", "min_severity": "Extreme", "approvers": ["ann"]},
    ]


@pytest.mark.parametrize(("role", "remarks"), [("monitor", 0), ("viewer", 1)])
def test_a_user_who_runs_the_desk_counts_as_an_officer(role, remarks):
    apply(agency())
    User.objects.create(username="ann", agency=Agency.objects.get(), roles=[role], email="ann@example.org")
    assert len(apply(agency())) == remarks


def test_an_area_code_that_two_schemes_share_gets_a_remark():
    add_areas(feature("1"), scheme="STATE")
    add_areas(feature("1"), scheme="TOWN")
    assert "share a code" in apply(agency(keys='areas = ["1"]'))[-1]


def test_a_channel_that_is_turned_off_rivals_no_other():
    assert apply(SMS + SMS.replace('"sms"', '"spare"') + "enabled = false") == []
    assert not Channel.objects.get(name="spare").enabled
