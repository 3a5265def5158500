"""Which state or district answers for an alert of an agency that warns many of them."""

from fnmatch import fnmatchcase

from tocsin.alerts.authority import Remit
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.directory import access
from tocsin.directory.models import ANY, Agency, fold


def of(case: Case, originals: list[Alert]) -> Agency | None:
    """The lowest that the chain lists under `by_area` and that has all the ground at stake, if any has."""
    levels = case.agency.approvals if case.agency else []
    level = next((one for one in levels if "by_area" in one), None)
    if level is None or case.is_private or not (case.targeting.targets or originals):
        return None
    patterns = [fold(pattern) for pattern in level["by_area"]]

    def lowest_under(above: Agency) -> Agency | None:
        for agency in above.children.order_by("pk"):
            if not any(fnmatchcase(fold(agency.code), pattern) for pattern in patterns):
                if found := lowest_under(agency):
                    return found
            elif _has_all(agency, case, originals):
                return lowest_under(agency) or agency
        return None

    top = Agency.objects.filter(code__iexact=level["agency"]).first()
    return top and lowest_under(top)


def _has_all(agency: Agency, case: Case, originals: list[Alert]) -> bool:
    """A correction ends the whole of what it corrects, however little ground it names itself."""
    if ANY in agency.areas or not all(
        one.local_authority and access.answers_for(agency, one.local_authority) for one in originals
    ):
        return False
    remit = Remit(agency, case.gazetteer)
    return all(
        all(map(remit.has_shape, target.shapes)) and all(map(remit.has_place, target.places))
        for target in case.targeting.targets
    )
