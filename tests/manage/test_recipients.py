import pytest

from tests.manage.desk import faults, file, last_entry, rows_of, url, words
from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE
from tocsin.audit.models import Entry
from tocsin.directory import recipients
from tocsin.directory.models import Category, Group, Recipient

MIXED = "id,sms\ngood,0770000001\nbad,12\n"


def test_someone_added_in_the_console_is_warned_until_removed(world, admin):
    admin.submit(url("recipient_add"), id="r1", sms="077 000 0001", areas="Galle")
    assert last_entry() == ("user:ada", "recipient.created", "recipient:r1", "id, sms, areas")
    world.issue(alert(info(area(codes=["GALLE"]))))
    admin.submit(url("recipient_remove", Recipient.objects.get()))
    world.issue(alert(info(area(codes=["GALLE"]))))
    assert [message.address for message in world.sms.taken] == ["+94770000001"]


def test_the_imports_faults_stand_beside_their_fields(world, admin):
    reply = admin.submit(url("recipient_add"), id="r1", sms="12", areas="Gale", lat="6.5")
    assert "too short" in faults(reply)["sms"]
    assert 'Did you mean "Galle"' in faults(reply)["areas"]
    assert "half a position" in faults(reply)["__all__"]
    assert not Recipient.objects.exists()


def test_adding_never_replaces_someone(world, admin):
    person = world.person(name="Ann Sample")
    assert "in use" in faults(admin.submit(url("recipient_add"), id=person.code, sms="0770000009"))["id"]
    assert Recipient.objects.get().name == "Ann Sample"


def test_editing_changes_only_what_was_edited(world, admin):
    world.person(email="a@example.org|b@example.org", areas="*|GALLE", groups="One|Two", **IN_GALLE)
    person, entries = Recipient.objects.get(), Entry.objects.count()
    before = recipients.values_of(person)
    admin.submit(url("recipient", person))
    assert Entry.objects.count() == entries
    admin.submit(url("recipient", person), id="other", language="Tamil", groups="Two")
    assert recipients.values_of(person) == before | {"language": "ta", "groups": "Two"}


def test_search_takes_a_name_an_id_or_an_address_as_people_write_it(world, admin):
    world.person(id="ann-1", name="Ann Sample", sms="0775550142", email="ann@example.org", groups="Crew")
    world.person(id="bob", category="warden")
    crew, public = Group.objects.get().pk, Category.objects.get(code="public").pk
    texts = ["sample", "ANN-", "077 555 0142", "0775550", "Ann@Example.org", "@example"]
    for query in [*({"q": text} for text in texts), {"group": crew}, {"category": public}]:
        assert [row.code for row in admin.get(url("recipients"), query).context["rows"]] == ["ann-1"], query


def test_a_search_that_is_cut_short_says_so(world, admin, monkeypatch):
    monkeypatch.setattr("tocsin.web.console.manage.recipients._MOST_MATCHES", 2)
    world.crowd(3, name="Sample")
    assert "Only the first 2 matches" in words(admin.get(url("recipients"), {"q": "sample"}))
    assert len(rows_of(admin.post(url("recipient_export") + "?q=sample"))) == 3


def test_an_upload_is_stored_only_when_asked_and_names_its_bad_rows(world, admin):
    path = url("recipient_upload")
    assert "Row 3: sms" in words(admin.submit(path, file=file(MIXED), **{"import": ""}))
    assert "only checked" in words(admin.submit(path, file=file(MIXED), skip_bad="on", check=""))
    assert not Recipient.objects.exists()
    assert "Row 3: sms" in words(admin.submit(path, file=file(MIXED), skip_bad="on", **{"import": ""}))
    assert Recipient.objects.get().code == "good"


def test_columns_chosen_for_one_file_are_not_laid_on_another(admin):
    path = url("recipient_upload")
    mapped = admin.submit(path, file=file("id,name\n1,x")).context["form"]["mapped"].value()
    admin.submit(path, file=file(MIXED), mapped=mapped, column_id="id", skip_bad="on", **{"import": ""})
    assert Recipient.objects.get().addresses.get().value == "+94770000001"


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (b"id,name\n1,C\xf4te", "not UTF-8")])
def test_an_unusable_upload_names_its_cause(admin, content, cause):
    assert cause in words(admin.submit(url("recipient_upload"), file=file(content)))


def test_an_export_holds_the_list_that_was_shown_and_is_logged(world, admin):
    world.person(name="=Ann Sample")
    world.person(name="Bob Sample")
    assert [row["name"] for row in rows_of(admin.post(url("recipient_export") + "?q=ann"))] == [
        "'=Ann Sample"
    ]
    assert last_entry() == ("user:ada", "recipients.exported", "recipients", "1")


def test_a_groups_members_get_its_restricted_alerts(world, admin):
    stays, leaves, outsider = world.crowd(3, areas="*")
    admin.submit(url("group_add"), name="Crew")
    group = Group.objects.get()
    assert '"nobody"' in faults(admin.submit(url("group", group), ids=f"{outsider.code}\nnobody"))["ids"]
    admin.submit(url("group", group), ids=f"{stays.code}\n{leaves.code}")
    admin.post(url("group_remove_member", group), {"member": leaves.code})
    admin.submit(url("group_edit", group), name="Harbour crew")
    world.issue(alert(info(area(codes=["GALLE"])), scope="Restricted", restriction="harbour crew"))
    assert [message.address for message in world.sms.taken] == [stays.phone]
    admin.submit(url("group_remove", group))
    assert (Group.objects.count(), Recipient.objects.count()) == (0, 3)


def test_a_group_needs_a_name_of_its_own_that_a_file_can_hold(world, admin):
    world.person(groups="Crew")
    for name in ("CREW", "a|b", "x" * 201):
        assert "name" in faults(admin.submit(url("group_add"), name=name))


def test_the_profiles_default_group_keeps_its_name(world, admin, tmp_path):
    world.use_profile(tmp_path, 'default_group = "crew"')
    world.person(groups="Crew")
    admin.submit(url("group_edit", Group.objects.get()), name="Other")
    admin.post(url("group_remove", Group.objects.get()))
    assert Group.objects.get().name == "Crew"


def test_a_category_is_stored_as_the_setup_file_would_store_it(world, admin):
    admin.submit(url("category_add"), code="clinics", min_severity="Severe", events="*", responder="on")
    stored = Category.objects.values_list("min_severity", "min_urgency", "events", "responder")
    assert stored.get(code="clinics") == ("Severe", "", [], True)
    assert "in use" in faults(admin.submit(url("category_add"), code="Clinics"))["code"]
    admin.submit(url("category", Category.objects.get(code="clinics")), min_severity="", responder=None)
    assert stored.get(code="clinics") == ("", "", [], False)


def test_only_an_empty_category_can_be_removed(world, admin):
    world.person(category="public")
    for category in Category.objects.all():
        admin.post(url("category_remove", category))
    assert Category.objects.get().code == "public"
