"""The named areas that come with a profile."""

import json

from tocsin.directory.area_import import import_areas
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import fold
from tocsin.profiles import Profile
from tocsin.profiles.places import Place


def add(profile: Profile, *, actor: str) -> None:
    """Those that the hub has already stay as they are, with whatever outline it has given them."""
    known = Gazetteer().by_codes(place.code for place in profile.places)
    new = [place for place in profile.places if (fold(place.scheme), fold(place.code)) not in known]
    for scheme in dict.fromkeys(place.scheme for place in new):
        places = [place for place in new if place.scheme == scheme]
        import_areas(
            json.dumps({"type": "FeatureCollection", "features": [*map(_feature, places)]}).encode(),
            scheme=scheme,
            code="code",
            name="name",
            parent="parent" if any(place.parent for place in places) else None,
            names={tag: f"name:{tag}" for place in places for tag in place.names},
            actor=actor,
        )


def _feature(place: Place) -> dict[str, object]:
    names = {f"name:{tag}": name for tag, name in place.names.items()}
    return {"type": "Feature", "geometry": None, "properties": place.model_dump(exclude={"names"}) | names}
