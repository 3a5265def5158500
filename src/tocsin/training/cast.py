"""Who exists in a practice: the trainee as an author, and a stand-in for each approver."""

from django.utils.translation import gettext as _

from tocsin.directory.models import Agency, Role, User, fold
from tocsin.training.models import Practice


def of(practice: Practice) -> tuple[list[Agency], list[User]]:
    """Copies for the sandbox. The users are in the order of their seats, and have no phone or email."""
    trainee, agencies = practice.user, list(Agency.objects.all())
    by_code = {fold(agency.code): agency for agency in agencies}
    own = by_code[fold(trainee.agency.code)]
    if practice.adds_approval:
        own.release, own.direct_within_minutes = Agency.Release.APPROVAL, None
    own.approvals = [{k: v for k, v in level.items() if k != "approvers"} for level in own.approvals]
    levels = own.approvals or [{}] if own.release == Agency.Release.APPROVAL else []
    users = [
        User(pk=trainee.pk, username=trainee.username, name=str(trainee), roles=[Role.AUTHOR], agency=own)
    ]
    users += [
        User(
            pk=-number,
            username=f"practice approver {number}",  # No real username has a space.
            name=_("Practice approver %d") % number if len(levels) > 1 else _("Practice approver"),
            roles=[Role.APPROVER],
            agency=by_code.get(fold(level.get("agency", "")), own),
        )
        for number, level in enumerate(levels, 1)
    ]
    for user in users:
        user.language = trainee.language
    return agencies, users
