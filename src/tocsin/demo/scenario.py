"""The demo's alert, and the presets that its officers start from."""

from dataclasses import replace
from datetime import datetime

from tocsin import cap
from tocsin.alerts import beginnings, drafts, places
from tocsin.demo.plan import Plan, Preset
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Hub, User, fold
from tocsin.errors import Problem
from tocsin.profiles import files


def alert(plan: Plan, now: datetime) -> cap.Alert:
    written = _read(plan, "alert.xml")
    return replace(drafts.moved_to(written, now), identifier=f"{written.identifier}-{now:%Y%m%dT%H%M%S}")


def prepared(plan: Plan, preset: Preset, author: User) -> cap.Alert:
    if preset.file:
        return _read(plan, preset.file)
    message = beginnings.of_type(author, preset.type)
    codes = [cap.NamedValue(scheme, code) for scheme, some in preset.geocodes.items() for code in some]
    infos = (replace(i, areas=tuple(_area(code, i.language) for code in codes)) for i in message.infos)
    return replace(message, infos=tuple(infos))


def _read(plan: Plan, name: str) -> cap.Alert:
    return Hub.get().profile.read(files.content(plan.folder / name)).alert


def _area(code: cap.NamedValue, language: str) -> cap.Area:
    gazetteer = Gazetteer()
    if (place := gazetteer.by_codes([code.value]).get((fold(code.name), fold(code.value)))) is None:
        raise Problem(f"A preset of the demo names {code.name} {code.value}, which is not among its places.")
    names = gazetteer.names(place)
    return cap.Area(description=places.name_in(language, names, names[""]), geocodes=(code,))
