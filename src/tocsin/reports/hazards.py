"""What a hazard is called in reports, and what its size is measured in."""

from tocsin.profiles import Profile
from tocsin.profiles.attributes import Attribute


def name(profile: Profile, hazard: str) -> str:
    known = profile.hazards.get(hazard)
    return known.name if known else hazard.capitalize()


def measure(profile: Profile, hazard: str) -> Attribute | None:
    """What its forecasts give, or else the first of its numbers that can be better or worse."""
    if not (known := profile.hazards.get(hazard)):
        return None
    if known.forecast:
        return known.attribute(known.forecast.magnitude)
    return next((one for one in known.attributes if one.kind == "number" and one.worse), None)


def label(attribute: Attribute) -> str:
    return f"{attribute.label} ({attribute.unit})" if attribute.unit else attribute.label
