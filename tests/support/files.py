"""The files that an operator brings."""

import csv
import io
import json

COLUMNS = ["id", "name", "category", "language", "sms", "email", "voice", "areas", "lat", "lon", "groups"]


def table(header, **keys):
    """One TOML table."""
    return "\n".join([header, *(f"{key} = {_value(value)}" for key, value in keys.items()), ""])


def _value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value, ensure_ascii=False)


def recipients(people):
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS)
    writer.writeheader()
    writer.writerows(people)
    return text.getvalue().encode()
