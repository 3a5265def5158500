"""Whether people can sign up here, and by which means."""

import phonenumbers

from tocsin.channels.base import Medium
from tocsin.channels.push.subscription import Subscription
from tocsin.directory import addresses, browsers
from tocsin.directory.models import Hub
from tocsin.directory.setup.sign_up import SignUpTable
from tocsin.errors import Problem
from tocsin.tailoring.routes import Routes

MEDIA = (Medium.SMS, Medium.EMAIL, Medium.PUSH)
_MOBILE = (phonenumbers.PhoneNumberType.MOBILE, phonenumbers.PhoneNumberType.FIXED_LINE_OR_MOBILE)


class Refusal(Problem):
    """Its text is the key of the site's words that say why."""


def settings(hub: Hub) -> SignUpTable:
    return SignUpTable.model_construct(**hub.sign_up)


def is_open(hub: Hub) -> bool:
    """Where the profile allows no public alert, signing up would promise warnings that never come."""
    return settings(hub).enabled and hub.profile.permits("scope", "Public")


def media() -> list[Medium]:
    served = Routes(None).to_people
    return [medium for medium in MEDIA if medium in served]


def address(medium: Medium, given: object, hub: Hub) -> str:
    """In the directory's form. For push, `given` is the browser's subscription."""
    try:
        if medium is Medium.PUSH:
            browsers.admit(subscription := Subscription.from_browser(given))
            return subscription.address
        found = addresses.normalise(medium, str(given), hub.country)
    except Problem:
        raise Refusal(f"bad_{medium}") from None
    if (medium is Medium.SMS and not _may_be_texted(found, hub)) or not Routes(None).for_address(
        medium, found
    ):
        raise Refusal(f"bad_{medium}")
    return found


def _may_be_texted(address: str, hub: Hub) -> bool:
    """Fraudsters have codes sent to costly numbers, whose fees they share."""
    number = phonenumbers.parse(address)
    countries = settings(hub).countries or list(filter(None, [hub.country]))
    is_new_range = not phonenumbers.is_valid_number(number)  # The library does not know them yet.
    if not is_new_range and phonenumbers.number_type(number) not in _MOBILE:
        return False
    if not countries:
        return True
    if is_new_range:
        return number.country_code in [phonenumbers.country_code_for_region(one) for one in countries]
    return phonenumbers.region_code_for_number(number) in countries
