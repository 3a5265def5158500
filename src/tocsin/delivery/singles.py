"""One message that goes straight into the queue. The planner never sees it, so it holds up no warning."""

from tocsin.alerts.models import Notice
from tocsin.delivery import batches, ledger
from tocsin.delivery.models import Plan
from tocsin.delivery.variants import Variants
from tocsin.tailoring.routes import Route
from tocsin.tailoring.wording import Wording

# Behind every warning and every exercise, even those being tried again at an address which is failing.
PRIORITY = 0


def queue(
    notice: Notice,
    route: Route,
    address: str,
    recipient: int | None,
    *,
    language: str,
    subject: str,
    text: str,
) -> int:
    """Returns the delivery's id. Call it in the transaction that made the notice."""
    plan = Plan.objects.create(notice=notice, priority=PRIORITY, planned_revision=1)
    wording = Wording(
        language=language, subject=subject, text=text, priority=PRIORITY, expires_at=notice.expires_at
    )
    variants = Variants(plan.pk)
    variants.store(variants.rows({wording}))
    row = address, recipient, variants.stored[wording][0]
    entries = ledger.enter(plan.pk, route.channel, route.medium, [row])
    batches.enqueue(plan, route.channel, entries, priority=PRIORITY, expires_at=notice.expires_at)
    return entries[0][0]
