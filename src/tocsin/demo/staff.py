"""The demo's officers."""

from tocsin.alerts import presets
from tocsin.demo import scenario
from tocsin.demo.plan import Plan
from tocsin.directory import agencies, users
from tocsin.directory.models import User


def hire(plan: Plan) -> list[tuple[User, str]]:
    """Returns each user with their password. The first saves the presets."""
    logins = []
    for number, officer in enumerate(plan.staff):
        password = users.readable_secret(groups=3)
        user = users.create(
            username=officer.username,
            name=f"Sample {officer.username}",
            agency=agencies.find(officer.agency),
            roles=list(officer.roles),
            password=password,
            phone=f"+12025550{190 + number}",
            must_change_password=False,
            actor="demo",
        )
        logins.append((user, password))
    author = logins[0][0]
    for preset in plan.presets:
        presets.save(author, preset.name, scenario.prepared(plan, preset, author))
    return logins
