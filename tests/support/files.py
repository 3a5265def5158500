"""The files that an operator brings."""

import csv
import io
import json

COLUMNS = ["id", "name", "category", "language", "sms", "email", "voice", "areas", "lat", "lon", "groups"]


def table(header, **keys):
    """One TOML table. JSON's strings, numbers and lists are TOML's too."""
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items())
    return "\n".join([header, *lines, ""])


def recipients(people):
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS)
    writer.writeheader()
    writer.writerows(people)
    return text.getvalue().encode()
