"""Walks every route of the hub, so that a new one cannot be added without saying who may use it."""

import re
import uuid

from django.urls import get_resolver

from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, presets
from tocsin.alerts.models import Alert, Incident
from tocsin.directory.models import Role

EVERYONE = set(Role.values)
ADMINISTRATOR, AUTHOR, APPROVER, COORDINATOR = (
    {role} for role in ("administrator", "author", "approver", "coordinator")
)
DESK = {"author", "monitor", "coordinator"}
ALERT = r"alerts/<uuid:pk>/"

# The first pattern that fits a console route says who may use it. None means that no sign-in is needed.
WHO_MAY = {
    r"login/.*|logout/": None,
    r"|dashboard/.*|map/.*|account/.*|alerts/|held/|incidents/(<int:pk>/)?": EVERYONE,
    ALERT + r"(|changed/|deliveries/|ground.json|cap.xml|speech/.*)": EVERYONE,
    ALERT + r"(approve|return|reject|defer)/": APPROVER,
    ALERT + r"(submit|release|telephone|withdraw|discard|edit)/.*|compose/.*": AUTHOR | APPROVER,
    ALERT + r"correct/|incidents/<int:pk>/correct/": AUTHOR | APPROVER,
    ALERT + r"(copy|preset)/|new/|presets/.*|forecasts?/.*": AUTHOR,
    ALERT + r"(resend|failures|villages/.*/call)/": DESK,
    ALERT + r"deliveries.csv": ADMINISTRATOR,
    ALERT + r"villages/.*|last-mile/": EVERYONE,
    r"villages/.*|field-reports/links/.*": ADMINISTRATOR,
    r"field-reports/": DESK | APPROVER,
    r"check-ins/schedule/": ADMINISTRATOR | COORDINATOR,
    r"check-ins/.*": DESK | ADMINISTRATOR,
    r"incidents/<int:pk>/(timeline|map|outlook|report)/|reports/<int:pk>/": EVERYONE,
    r"reports/(|reach/|preparedness/|clusters/|outlook/|alerts/<int:pk>/)": EVERYONE,
    r"reports/alerts/<int:pk>/outcome/": DESK | APPROVER,
    r"incidents/<int:pk>/(draft|relay)/": AUTHOR,
    r"incidents/<int:pk>/report/sign/|duty/(routine|call-in)/|contacts/.+": COORDINATOR,
    r"incidents/.+|duty/.*|contacts/": DESK | APPROVER,
    r"channels/(<int:pk>/(test/)?)?": DESK | ADMINISTRATOR,
    r"(recipients|groups|categories|areas|imports|channels|wording|users|agencies|tokens)/.*": ADMINISTRATOR,
    r"sources/(<int:pk>/(poll/)?|items/<int:pk>/)?": DESK | ADMINISTRATOR,
    r"sources/items/<int:pk>/open/": DESK,
    r"sources/.*": ADMINISTRATOR,
    r"help/.*|practice/.*|training/(rules/(<int:pk>/)?|report/|practice/.*)?": EVERYONE,
    r"training/rules/edit/": ADMINISTRATOR,
    r"training/.*": ADMINISTRATOR | COORDINATOR,
    r"drills/(trends/|<int:pk>/)?": EVERYONE,
    r"drills/.*": COORDINATOR,
    r"grants/.*": COORDINATOR,
    r"audit/.*": ADMINISTRATOR | COORDINATOR,
}
OUTSIDE_THE_CONSOLE = re.compile(
    r"|api/v1/.*|healthz|metrics|receipts/.*|replies/.*|[rf]/.*|\^alerts/.*|attachments/.*|speech/.*"
    r"|feeds/.*|display(/.*)?|certificate.pem|inbox|push/change"
    r"|check|past|banner|privacy|signup(/code)?|me(/.*)?|leave/.*|d/.*"
)


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


def console_routes():
    return [route.removeprefix("console/") for route in routes() if route.startswith("console/")]


def who_may(route):
    fitting = [roles for pattern, roles in WHO_MAY.items() if re.fullmatch(pattern, route)]
    assert fitting, f"Say in WHO_MAY who may use {route}"
    return fitting[0]


def path(route, alert_id=None, number=1):
    route = route.replace("<int:number>", "1")
    return "/console/" + route.replace("<uuid:pk>", str(alert_id or uuid.uuid4())).replace(
        "<int:pk>", str(number)
    )


def test_every_route_outside_the_console_is_meant_to_be_there():
    others = [route for route in routes() if not route.startswith("console/")]
    assert [route for route in others if not OUTSIDE_THE_CONSOLE.fullmatch(route)] == []


def test_a_stranger_is_sent_to_sign_in(world):
    for route in console_routes():
        if who_may(route) is not None:
            for reply in (world.client.get(path(route)), world.client.post(path(route))):
                assert (route, reply.status_code, reply.url.split("?")[0]) == (route, 302, "/console/login/")


def test_every_route_lets_in_exactly_its_roles(world):
    """No view takes PUT, so 405 shows that the guard let the request by, and nothing is changed."""
    guarded = [route for route in console_routes() if who_may(route) is not None]
    assert "users/add/" in guarded
    for role in Role.values:
        world.client.force_login(world.user(role, role))
        seen = {route: world.client.put(path(route)).status_code for route in guarded}
        assert (role, seen) == (role, {route: 405 if role in who_may(route) else 403 for route in guarded})


def test_an_administrator_of_a_lower_agency_cannot_change_what_the_whole_hub_shares(world):
    world.agency("district", parent="met")
    world.client.force_login(world.user("local", "administrator", agency="district"))
    shared = [
        route for route in console_routes() if re.match("recipients|categories|areas|channels|wording", route)
    ]
    assert {world.client.put(path(route)).status_code for route in shared} == {403}


def test_no_route_shows_or_touches_another_agency_s_restricted_alerts(world):
    world.agency("police", parent="met")
    world.agency("rivers", parent="met")
    world.person(groups="Police", **IN_GALLE)

    def secret(where):
        xml = alert(info(where, headline="Operation Lantern"), scope="Restricted", restriction="Police")
        return xml.replace(b"<info>", b"<incidents>Lantern</incidents><info>")

    insider = world.user("insider", "author", agency="police")
    for where in (area(codes=["GALLE"]), area("Nowhere")):
        world.issue(secret(where), "police")
    draft = drafts.create(insider, cap.read(secret(area(codes=["GALLE"]))).alert)
    presets.save(insider, "Lantern", draft.message)
    secrets, incident = list(Alert.objects.values_list("pk", "state", "version")), Incident.objects.get().pk

    world.client.force_login(insider)
    assert "Lantern" in world.client.get("/console/").text
    outsider = world.user("outsider", *Role.values, agency="rivers")
    world.client.force_login(outsider)
    own = drafts.create(outsider, cap.read(alert(info(area(codes=["GALLE"])))).alert)
    for route in console_routes():
        if who_may(route) is None:
            continue
        if route.startswith((ALERT, "incidents/<")):
            for pk, _, _ in secrets:
                target = path(route, pk, incident)
                answers = {world.client.get(target).status_code, world.client.post(target).status_code}
                assert (route, answers - {405}) == (route, {404})
        reply = world.client.get(path(route, own.pk))
        assert (route, b"Lantern" in reply.getvalue()) == (route, False)
    exported = world.client.post("/console/audit/export/").getvalue().decode()
    assert ("outsider" in exported, [pk for pk, _, _ in secrets if str(pk) in exported]) == (True, [])
    assert list(Alert.objects.exclude(pk=own.pk).values_list("pk", "state", "version")) == secrets
