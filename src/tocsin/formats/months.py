"""Names of months, where Babel's would mislead."""

import re
from datetime import date

# Babel gives Sinhala the lunar months, which begin on other days than the civil ones.
_NAMES = {
    "si": (
        "ජනවාරි", "පෙබරවාරි", "මාර්තු", "අප්‍රේල්", "මැයි", "ජූනි",
        "ජූලි", "අගෝස්තු", "සැප්තැම්බර්", "ඔක්තෝබර්", "නොවැම්බර්", "දෙසැම්බර්",
    ),
}  # fmt: skip
_SHORT = {
    "si": ("ජන", "පෙබ", "මාර්තු", "අප්‍රේල්", "මැයි", "ජූනි", "ජූලි", "අගෝ", "සැප්", "ඔක්", "නොවැ", "දෙසැ"),
}


def in_pattern(pattern: str, day: date, language: str) -> str:
    """A date pattern for Babel, with that day's month written into it if need be."""
    if (language := language.lower()) not in _NAMES:
        return pattern
    names = _NAMES if "MMMM" in pattern else _SHORT
    return re.sub("M{3,4}", f"'{names[language][day.month - 1]}'", pattern)
