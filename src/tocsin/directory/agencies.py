"""Finding an agency by the code that a person typed, and its officers."""

from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, fold
from tocsin.errors import Problem, did_you_mean, some_of


def find(code: str) -> Agency:
    agencies = list(Agency.objects.order_by("code"))
    for agency in agencies:
        if fold(agency.code) == fold(code):
            return agency
    codes = [agency.code for agency in agencies]
    if not codes:
        raise Problem(f'There is no agency "{code}", nor any other. Add one with `tocsin apply`.')
    raise Problem(f'There is no agency "{code}".' + (did_you_mean(code, codes) or f" Use {some_of(codes)}."))


def officers_of(agency: Agency) -> list[str]:
    """The addresses of its listed officers, and of its users who run the desk."""
    on_desk = (user for user in agency.users.all() if access.may(user, Right.OPERATE))
    return [*agency.officers, *(address for user in on_desk for address in user.addresses)]
