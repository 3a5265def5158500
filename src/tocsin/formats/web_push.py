"""How much one push message holds."""

import json

# Every push service takes 4,096 bytes, of which encryption uses 103 (RFC 8291, section 4).
MOST_BYTES = 3993
# The rest is kept for a title of 200 letters in any script, and two links.
MOST_TEXT_BYTES = 2800


def written(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def fits(text: str) -> bool:
    return len(written(text)) <= MOST_TEXT_BYTES
