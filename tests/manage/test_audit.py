from datetime import UTC, datetime

from tests.manage.desk import Desk, last_entry, rows_of, url, words
from tests.support import manual
from tests.support.alerts import alert, area, info
from tocsin.audit import log
from tocsin.audit.models import Entry


def listed(desk, **query):
    return list(desk.get(url("audit"), query).context["rows"])


def test_an_agency_reads_only_of_itself_and_those_below(world, admin, province):
    world.agency("galle", parent="south")
    world.agency("rival")
    world.user("ned", "author", agency="north")
    own, other = (world.accept(alert(info(area(codes=["GALLE"]))), code)["id"] for code in ("galle", "north"))
    cases = {
        ("user:ada", own): "own alert",
        ("clock", other): "other alert",
        ("user:sam", other): "other alert",
        ("user:ada", "user:sam"): "own person",
        ("user:ada", "user:ned"): "other person",
        ("user:sam", "channel:sms"): "own act",
        ("user:ned", "channel:sms"): "other act",
        ("shell:root", "hub"): "the hub",
    }
    for (actor, subject), detail in cases.items():
        log.record(actor, "case", subject, detail)
    rival = Desk(world.user("rae", "administrator", agency="rival"))
    assert {entry.detail for entry in listed(province, action="case")} == {
        "own alert",
        "own person",
        "own act",
    }
    assert {entry.detail for entry in listed(rival, action="case")} == {"the hub"}
    assert len(listed(admin, action="case")) == len(cases)
    exported = str(rows_of(province.post(url("audit_export"))))
    assert (own in exported, "token:galle:" in exported) == (True, True)
    assert (other in exported, "north" in exported) == (False, False)


def test_search_by_text_actor_action_and_the_hubs_days(world, admin):
    for day, actor, action in [(1, "user:ann", "a.one"), (2, "user:bob", "a.two")]:
        Entry.objects.create(
            number=1000 + day,
            at=datetime(2001, 3, day, 20, tzinfo=UTC),  # Already the next day in Colombo.
            actor=actor,
            action=action,
            detail=f"river gauge {actor[-3:]}ie",
        )
    for query in [{"text": "ANNIE river"}, {"actor": "ann"}, {"action": "a.one"}, {"until": "2001-03-02"}]:
        assert [entry.number for entry in listed(admin, **query)] == [1001]
    assert [entry.number for entry in listed(admin, since="2001-03-03", until="2001-03-03")] == [1002]
    assert listed(admin, since="soon") == listed(admin, since="0001-01-01") == []


def test_an_export_runs_no_formula_and_passes_the_manuals_check(admin, tmp_path, monkeypatch):
    for detail in ("=1+1", "\t@SUM(A1)", 'two\r\nlines, "quoted"', "'=kept", "a\r=1", "காலி"):
        log.record("user:ada", "case", "-x", detail)
    rows = rows_of(admin.post(url("audit_export") + "?action=case"))
    assert len(rows) == 6
    assert [value for row in rows for value in row.values() if value.lstrip().startswith(tuple("=+-@"))] == []
    assert last_entry()[:2] == ("user:ada", "audit.exported")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "audit.csv").write_bytes(admin.post(url("audit_export")).getvalue())
    exec(manual.blocks("docs/audit.md", "python")[0][1], {})


def test_verifying_names_the_first_changed_entry(admin):
    assert log.newest().digest in words(admin.get(url("audit_verify")))
    Entry.objects.filter(number=3).update(detail="rewritten")
    assert "breaks at entry 3" in words(admin.get(url("audit_verify")))


def test_a_kept_digest_shows_that_the_log_was_cut_short(admin):
    kept = {"digest": log.newest().digest}
    assert "Nothing up to there has changed" in words(admin.get(url("audit_verify"), kept))
    log.newest().delete()
    assert "cut short or rewritten" in words(admin.get(url("audit_verify"), kept))
