"""A made-up tsunami warning. Its Sinhala and Tamil are model-written and unreviewed."""

from datetime import datetime, timedelta

from tocsin import cap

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
                sender_name="Demo Warning Centre",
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
