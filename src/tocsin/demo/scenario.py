"""A made-up tsunami warning. Its Sinhala and Tamil are model-written and unreviewed."""

from dataclasses import replace
from datetime import datetime, timedelta

from tocsin import cap
from tocsin.demo import places
from tocsin.directory.models import Hub

_SOUTH_COAST = [(6.25, 80.0), (6.12, 80.5), (6.35, 81.3), (6.0, 81.4), (5.8, 80.5), (6.0, 80.0), (6.25, 80.0)]

# Event, headline, instruction, and the names of the east and south coasts.
_TEXTS = {
    "en": (
        "Tsunami",
        "Tsunami warning",
        "Leave the coast now. Go to high ground and stay there.",
        "East coast",
        "South coast",
    ),
    "si": (
        "සුනාමි",
        "සුනාමි අනතුරු ඇඟවීම",
        "වහාම වෙරළෙන් ඉවත් වන්න. උස් බිමකට ගොස් එහි රැඳී සිටින්න.",
        "නැගෙනහිර වෙරළ",
        "දකුණු වෙරළ",
    ),
    "ta": (
        "சுனாமி",
        "சுனாமி எச்சரிக்கை",
        "உடனே கடற்கரையை விட்டு வெளியேறுங்கள். உயரமான இடத்திற்குச் செல்லுங்கள்.",
        "கிழக்குக் கரை",
        "தெற்குக் கரை",
    ),
}


def tsunami_warning(now: datetime) -> cap.Alert:
    """One area by geocode and one by polygon, in three languages."""
    sent = now.replace(microsecond=0)
    south_coast = cap.Polygon(tuple(cap.Point(*point) for point in _SOUTH_COAST))
    return cap.Alert(
        identifier=f"demo-{sent:%Y%m%dT%H%M%S}",
        sender="warnings@example.org",
        sent=sent,
        status=cap.Status.ACTUAL,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
        note="Made up for the demo. There is no tsunami.",
        infos=tuple(
            cap.Info(
                language=language,
                categories=(cap.Category.GEO,),
                event=event,
                response_types=(cap.ResponseType.EVACUATE,),
                urgency=cap.Urgency.IMMEDIATE,
                severity=cap.Severity.EXTREME,
                certainty=cap.Certainty.LIKELY,
                expires=sent + timedelta(hours=6),
                sender_name="Demo Tsunami Service",
                headline=headline,
                instruction=instruction,
                areas=(
                    cap.Area(description=east, geocodes=(cap.NamedValue("DEMO", "EAST"),)),
                    cap.Area(description=south, polygons=(south_coast,)),
                ),
            )
            for language, (event, headline, instruction, east, south) in _TEXTS.items()
        ),
    )


def prepared(base: cap.Alert, code: str, towns: list[str]) -> cap.Alert:
    """The hazard type's own wording, for some of the demo's towns."""
    hub = Hub.get()
    hazard = hub.profile.hazards[code.partition(".")[0]]
    kind = next(kind for kind in hazard.message_types if kind.code == code)
    infos = tuple(
        cap.Info(
            language=language,
            categories=(hazard.category,),
            event=text.event,
            response_types=kind.response_types[:1],
            urgency=kind.urgency[0],
            severity=kind.severity[0],
            certainty=kind.certainty[0],
            event_codes=(kind.event_code,),
            expires=base.sent + timedelta(hours=kind.hours),
            sender_name=hub.name,
            headline=text.headline,
            instruction=text.instruction,
            areas=tuple(
                cap.Area(description=getattr(place, language), geocodes=(cap.NamedValue("DEMO", place.code),))
                for place in places.PLACES
                if place.code in towns
            ),
        )
        for language in hub.all_languages
        if (text := kind.text_in(language))
    )
    return replace(base, infos=infos)
