"""The demo's officers, and the presets that they start from."""

from tocsin.alerts import drafts, presets
from tocsin.demo import scenario
from tocsin.directory import agencies, users
from tocsin.directory.models import Role, User

_STAFF = {
    "author": [Role.AUTHOR],
    "approver": [Role.APPROVER],
    "admin": [Role.ADMINISTRATOR, Role.COORDINATOR],
}
_PRESETS = {
    "Cyclone warning, west coast": ("cyclone.warning", ["KALUTARA", "NEGOMBO"]),
    "Flood watch, Galle and Matara": ("flood.heads_up", ["GALLE", "MATARA"]),
}


def hire() -> list[tuple[User, str]]:
    """Returns each user with their password."""
    logins = []
    for number, (username, roles) in enumerate(_STAFF.items()):
        password = users.readable_secret(groups=3)
        user = users.create(
            username=username,
            name=f"Sample {username}",
            agency=agencies.find("demo"),
            roles=[role.value for role in roles],
            password=password,
            phone=f"+1202555019{number}",
            must_change_password=False,
            actor="demo",
        )
        logins.append((user, password))
    author = logins[0][0]
    for name, (code, towns) in _PRESETS.items():
        presets.save(author, name, scenario.prepared(drafts.blank(author.agency), code, towns))
    return logins
