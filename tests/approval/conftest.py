from dataclasses import replace

import pytest

from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, review


class Office:
    """An agency that needs approval, with an author, an approver and one resident to be warned."""

    def __init__(self, world):
        self.world = world
        self.rules()
        self.author = world.user("ann", "author", agency="district")
        self.approver = world.user("bob", "approver", agency="district")
        self.resident = world.person(**IN_GALLE)

    def rules(self, **keys):
        self.world.agency("district", **{"parent": "met", "release": "approval"} | keys)
        for user in (getattr(self, name, None) for name in ("author", "approver")):
            if user:
                user.refresh_from_db()

    def draft(self, xml=None, **block):
        return drafts.create(self.author, cap.read(xml or warning("GALLE", **block)).alert)

    def submitted(self, xml=None, *, confirmed=False, not_before=None, **block):
        alert = self.draft(xml, **block)
        review.submit(alert, self.author, version=1, confirmed=confirmed, not_before=not_before)
        self.world.work()
        return alert

    def approve(self, alert, user=None):
        review.approve(alert, user or self.approver, version=alert.version, confirmed=True)
        self.world.work()
        return alert

    def reword(self, alert, user, headline, version=None):
        message = replace(alert.message, infos=(replace(alert.message.infos[0], headline=headline),))
        drafts.save(alert, user, message, version=version or alert.version)


@pytest.fixture
def office(world):
    return Office(world)
