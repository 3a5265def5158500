"""CAP's coded values, in words that an officer knows."""

from django.utils.translation import gettext_lazy as _

CHOICES = {
    "status": {
        "Actual": _("Real"),
        "Exercise": _("Exercise: participants only"),
        "Test": _("Test: reaches nobody"),
        "System": _("System: reaches nobody"),
        "Draft": _("Draft: reaches nobody"),
    },
    "scope": {
        "Public": _("Everyone in the area"),
        "Restricted": _("Restricted to a group"),
        "Private": _("Private: a list of people"),
    },
    "msg_type": {
        "Alert": _("New alert"),
        "Update": _("Update"),
        "Cancel": _("Cancel"),
        "Ack": _("Acknowledgement"),
        "Error": _("Error"),
    },
    "urgency": {
        "Immediate": _("Immediate: act now"),
        "Expected": _("Expected: act soon"),
        "Future": _("Future: get ready"),
        "Past": _("Past"),
        "Unknown": _("Unknown"),
    },
    "severity": {
        "Extreme": _("Extreme"),
        "Severe": _("Severe"),
        "Moderate": _("Moderate"),
        "Minor": _("Minor"),
        "Unknown": _("Unknown"),
    },
    "certainty": {
        "Observed": _("Observed"),
        "Likely": _("Likely: over 50%"),
        "Possible": _("Possible"),
        "Unlikely": _("Unlikely"),
        "Unknown": _("Unknown"),
    },
    "response_types": {
        "Evacuate": _("Evacuate"),
        "Shelter": _("Shelter"),
        "Prepare": _("Prepare"),
        "Execute": _("Follow the plan"),
        "Avoid": _("Avoid"),
        "Monitor": _("Monitor"),
        "Assess": _("Assess"),
        "AllClear": _("All clear"),
        "None": _("No action"),
    },
    "categories": {
        "Geo": _("Geophysical"),
        "Met": _("Weather"),
        "Safety": _("Public safety"),
        "Security": _("Security"),
        "Rescue": _("Rescue"),
        "Fire": _("Fire"),
        "Health": _("Health"),
        "Env": _("Environment"),
        "Transport": _("Transport"),
        "Infra": _("Infrastructure"),
        "CBRNE": _("Chemical, biological, nuclear or explosive"),
        "Other": _("Other"),
    },
}
